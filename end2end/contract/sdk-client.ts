// Microsoft's management SDK, pointed at the sandbox that PORTAL_URL names.

import { ApiManagementClient } from "@azure/arm-apimanagement";

interface Info {
  management_url: string;
  resource_id: string;
  identity_endpoint: string;
  identity_header: string;
}

export interface Azure {
  client: ApiManagementClient;
  /** Resource group and service name: the first two arguments of every operation. */
  service: [string, string];
  resourceId: string;
  portalUrl: string;
}

/** The token comes from the managed identity unless one is given, so that the calls are recorded. */
export async function connect(options: { token?: string } = {}): Promise<Azure> {
  const portalUrl = process.env.PORTAL_URL;
  if (!portalUrl) throw new Error("Set PORTAL_URL to the address of a running sandbox.");
  const info = (await (await fetch(`${portalUrl}/_sandbox/api/info`)).json()) as Info;
  const token = options.token ?? (await identityToken(info));
  const [, , subscription = "", , group = "", , , , name = ""] = info.resource_id.split("/");

  const credential = { getToken: () => Promise.resolve({ token, expiresOnTimestamp: Infinity }) };
  const client = new ApiManagementClient(credential, subscription, {
    endpoint: info.management_url,
    allowInsecureConnection: true,
  });
  // The SDK's own policy refuses to send a token over plain HTTP, and loopback needs no proxy.
  client.pipeline.removePolicy({ name: "bearerTokenAuthenticationPolicy" });
  client.pipeline.removePolicy({ name: "proxyPolicy" });
  client.pipeline.addPolicy({
    name: "sandboxBearer",
    sendRequest(request, next) {
      request.headers.set("Authorization", `Bearer ${token}`);
      return next(request);
    },
  });
  return { client, service: [group, name], resourceId: info.resource_id, portalUrl };
}

async function identityToken(info: Info): Promise<string> {
  const query = new URLSearchParams({ "api-version": "2019-08-01", resource: info.management_url });
  const reply = await fetch(`${info.identity_endpoint}?${query.toString()}`, {
    headers: { "X-IDENTITY-HEADER": info.identity_header },
  });
  return ((await reply.json()) as { access_token: string }).access_token;
}

export async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const collected: T[] = [];
  for await (const item of items) collected.push(item);
  return collected;
}

export async function names(items: AsyncIterable<{ name?: string }>): Promise<(string | undefined)[]> {
  return (await all(items)).map((item) => item.name);
}
