"""An OPC UA client that shares no code with the server. It takes one JSON command a line, and answers each."""

import asyncio
import json
import sys
from datetime import datetime
from pathlib import Path

from asyncua import Client, ua
from asyncua.crypto.cert_gen import setup_self_signed_certificate
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256
from cryptography.x509.oid import ExtendedKeyUsageOID


def plain(data):
    """Gives the value, or the name of its status if that is not Good."""
    return data.Value.Value if data.StatusCode.is_good() else data.StatusCode.name


class Commands:
    def node(self, name):
        return self.client.get_node(ua.NodeId(name, 2))

    async def connect(self, url, name=None, key=None):
        self.client = Client(url, timeout=60)
        if name:
            private_key, certificate = Path("client.pem"), Path("client.der")
            uses = [ExtendedKeyUsageOID.CLIENT_AUTH]
            uri = self.client.application_uri
            await setup_self_signed_certificate(private_key, certificate, uri, "localhost", uses, {})
            await self.client.set_security(SecurityPolicyBasic256Sha256, str(certificate), str(private_key))
            self.client.set_user(name)
            self.client.set_password(key)
        await self.client.connect()
        return self.client.security_policy.Mode.name

    async def browse(self, *path):
        node = await self.client.nodes.objects.get_child([f"2:{name}" for name in path])
        return [child.BrowseName.Name for child in await node.get_children_descriptions()]

    async def read(self, *names):
        return [plain(data) for data in await self.client.read_attributes([self.node(name) for name in names])]

    async def write(self, name, data_type, value):
        data = ua.DataValue(ua.Variant(value, ua.VariantType[data_type]))
        # An empty index range means the whole value, as an absent one does.
        await self.node(name).write_attribute(ua.AttributeIds.Value, data, indexrange="")
        return "Good"

    async def subscribe(self, name, deadband):
        self.changes = []
        subscription = await self.client.create_subscription(50, self)
        await subscription.deadband_monitor(self.node(name), deadband, queuesize=10)

    def datachange_notification(self, _node, _value, data):
        # JSON has no NaN, so each change is kept as text.
        self.changes.append(str(plain(data.monitored_item.Value)))

    async def seen(self):
        return self.changes

    async def history(self, name, start, end):
        times = [datetime.fromisoformat(time) for time in (start, end)]
        values = await self.node(name).read_raw_history(*times, return_bounds=True)
        return [[data.SourceTimestamp.timestamp() * 1000, plain(data)] for data in values]


async def main():
    commands = Commands()
    while line := await asyncio.to_thread(sys.stdin.readline):
        name, *args = json.loads(line)
        try:
            answer = await getattr(commands, name)(*args)
        except Exception as error:
            answer = {"error": type(error).__name__, "detail": str(error)}
        print(json.dumps(answer), flush=True)


asyncio.run(main())
