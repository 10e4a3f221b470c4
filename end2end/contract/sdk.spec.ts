// Microsoft's SDK drives the sandbox, so that it answers to a client that we did not write.

import { randomUUID } from "node:crypto";
import { test as base, expect } from "@playwright/test";
import { all, connect, names, type Azure } from "./sdk-client.js";

const POLL = { updateIntervalInMs: 20 };
const uniqueId = () => `sdk-${randomUUID()}`;
const person = (id: string) => ({ email: `${id}@example.com`, firstName: "Ada", lastName: "O'Neil" });
const refusal = (statusCode: number, code: string) => ({ statusCode, code });

const test = base.extend<{ token: string | undefined; azure: Azure; userId: string; productId: string }>({
  token: [undefined, { option: true }],
  azure: async ({ token }, use) => {
    await use(await connect({ token }));
  },
  userId: async ({ azure: { client, service } }, use) => {
    const id = uniqueId();
    await client.user.createOrUpdate(...service, id, { ...person(id), appType: "developerPortal" });
    await use(id);
    await client.user.beginDeleteAndWait(...service, id, "*", { deleteSubscriptions: true, ...POLL });
  },
  productId: async ({ azure: { client, service } }, use) => {
    const id = uniqueId();
    const rules = { approvalRequired: true, subscriptionsLimit: 1 };
    await client.product.createOrUpdate(...service, id, { displayName: id, ...rules });
    await use(id);
    await client.product.delete(...service, id, "*", { deleteSubscriptions: true });
  },
});

test("a user is read, found by address in any case, and changed under an ETag", async ({ azure, userId }) => {
  const { client, service, resourceId } = azure;
  const { eTag = "", ...user } = await client.user.get(...service, userId);
  expect(user).toMatchObject({ ...person(userId), id: `${resourceId}/users/${userId}`, state: "active", note: null });
  expect(await client.user.getEntityTag(...service, userId)).toMatchObject({ eTag });
  expect(await all(client.userIdentities.list(...service, userId))).toEqual([{ provider: "Basic", id: user.email }]);
  const filter = `email eq '${userId.toUpperCase()}@example.com' and lastName eq 'O''Neil'`;
  expect(await names(client.user.listByService(...service, { filter, expandGroups: true }))).toEqual([userId]);

  const changed = await client.user.update(...service, userId, eTag, { state: "blocked" });
  expect(changed).toMatchObject({ firstName: "Ada", state: "blocked" });
  const stale = client.user.update(...service, userId, eTag, { state: "active" });
  await expect(stale).rejects.toMatchObject(refusal(412, "PreconditionFailed"));
  expect(await client.user.createOrUpdate(...service, userId, person(userId))).toMatchObject({ state: "active" });
});

test("a second user cannot have the same address", async ({ azure: { client, service }, userId }) => {
  await expect(client.user.createOrUpdate(...service, uniqueId(), person(userId.toUpperCase()))).rejects.toMatchObject({
    ...refusal(400, "ValidationError"),
    details: { error: { details: [{ code: "IdentifierAlreadyInUse", target: "email" }] } },
  });
});

test("a token lasts at most 30 days and opens the portal", async ({ azure, userId }) => {
  const { client, service, portalUrl } = azure;
  const ask = (days: number) =>
    client.user.getSharedAccessToken(...service, userId, {
      keyType: "primary",
      expiry: new Date(Date.now() + days * 86_400_000),
    });
  const { value = "" } = await ask(1);
  expect(value).toMatch(new RegExp(`^${userId}&\\d{12}&[A-Za-z0-9+/]{86}==$`));
  const arrival = await fetch(`${portalUrl}/signin-sso?token=${encodeURIComponent(value)}`, { redirect: "manual" });
  expect(arrival.headers.get("set-cookie")).toContain(userId);
  await expect(ask(31)).rejects.toMatchObject(refusal(400, "ValidationError"));
  expect((await client.user.generateSsoUrl(...service, userId)).value).toMatch(/\.portal\..*\/signin-sso\?token=/);
});

test("deleting a user is a long-running operation that takes the subscriptions along", async ({ azure, userId }) => {
  const { client, service } = azure;
  const subscription = { scope: "/products/unlimited", ownerId: `/users/${userId}`, displayName: "Mine" };
  await client.subscription.createOrUpdate(...service, userId, subscription);
  await expect(client.user.beginDelete(...service, userId, "*")).rejects.toMatchObject({ statusCode: 400 });

  const statuses: number[] = [];
  await client.user.beginDeleteAndWait(...service, userId, "*", {
    deleteSubscriptions: true,
    onResponse: (response) => statuses.push(response.status),
    ...POLL,
  });
  expect(statuses[0]).toBe(202);
  await expect(client.user.get(...service, userId)).rejects.toMatchObject(refusal(404, "ResourceNotFound"));
  await expect(client.subscription.get(...service, userId)).rejects.toMatchObject({ statusCode: 404 });
});

test("a subscription's keys follow its state and can be replaced", async ({ azure, userId, productId }) => {
  const { client, service, resourceId, portalUrl } = azure;
  const sid = uniqueId();
  const echo = async (key = "") =>
    (await fetch(`${portalUrl}/echo`, { headers: { "Ocp-Apim-Subscription-Key": key } })).status;
  const made = await client.subscription.createOrUpdate(...service, sid, {
    scope: `/products/${productId}`,
    ownerId: `${resourceId}/users/${userId}`,
    displayName: "Mine",
  });
  expect(made).toMatchObject({ state: "submitted", allowTracing: true, scope: `${resourceId}/products/${productId}` });
  expect(made.primaryKey).toMatch(/^[0-9a-f]{32}$/);
  expect(await echo(made.primaryKey)).toBe(401);

  const { eTag = "" } = await client.subscription.getEntityTag(...service, sid);
  await client.subscription.update(...service, sid, eTag, { state: "active", stateComment: "Approved" });
  expect(await echo(made.primaryKey)).toBe(200);
  expect((await client.subscription.get(...service, sid)).primaryKey).toBeUndefined();

  await client.subscription.regeneratePrimaryKey(...service, sid);
  expect([await echo(made.primaryKey), await echo(made.secondaryKey)]).toEqual([401, 200]);
  await client.subscription.regenerateSecondaryKey(...service, sid);
  const keys = await client.subscription.listSecrets(...service, sid);
  expect([await echo(keys.primaryKey), await echo(made.secondaryKey)]).toEqual([200, 401]);

  await client.subscription.delete(...service, sid, "*");
  expect(await echo(keys.primaryKey)).toBe(401);
});

test("of a product's rules ARM enforces only the limit", async ({ azure, userId, productId }) => {
  const { client, service } = azure;
  const subscribe = (sid: string, scope = `/products/${productId}`) =>
    client.subscription.createOrUpdate(...service, sid, {
      scope,
      ownerId: `/users/${userId}`,
      displayName: "Mine",
      state: "active",
    });
  const [first, second] = [uniqueId(), uniqueId()];
  expect(await client.product.get(...service, productId)).toMatchObject({ state: "notPublished" });
  expect(await subscribe(first)).toMatchObject({ state: "active" });
  expect(await subscribe(first)).toMatchObject({ state: "active" });
  await expect(subscribe(second)).rejects.toThrow("Subscriptions limit reached for same user");
  await expect(subscribe(second, "/products/none")).rejects.toMatchObject(refusal(400, "ValidationError"));

  await client.subscription.update(...service, first, "*", { state: "cancelled" });
  await subscribe(second);
  await expect(client.subscription.update(...service, first, "*", { state: "active" })).rejects.toThrow("limit");
  await client.product.update(...service, productId, "*", { subscriptionsLimit: 2 });
  await client.subscription.update(...service, first, "*", { state: "active" });
  expect(await names(client.productSubscriptions.list(...service, productId))).toEqual([first, second].sort());
});

test("lists come in pages that keep their filter", async ({ azure: { client, service, resourceId }, userId }) => {
  const sids = Array.from({ length: 7 }, (_, index) => `${userId}-${String(index)}`);
  for (const sid of sids) {
    const subscription = { scope: "/products/unlimited", ownerId: `/users/${userId}`, displayName: sid };
    await client.subscription.createOrUpdate(...service, sid, subscription);
  }
  const pages = await all(client.userSubscription.list(...service, userId).byPage());
  expect(pages.map((page) => page.length)).toEqual([5, 2]);
  const filter = `userId eq '${userId}' and (productId eq 'unlimited' or state eq 'expired')`;
  expect(await names(client.subscription.list(...service, { filter, top: 2, skip: 1 }))).toEqual(sids.slice(1));
  expect(await client.userSubscription.get(...service, userId, `${userId}-0`)).toMatchObject({
    id: `${resourceId}/users/${userId}/subscriptions/${userId}-0`,
  });
  const products = await names(client.product.listByService(...service, { expandGroups: true }));
  expect(products).toEqual(expect.arrayContaining(["enterprise", "preview", "unlimited"]));
});

test("groups take members and products", async ({ azure: { client, service }, userId, productId }) => {
  const groups = await all(client.group.listByService(...service));
  const developers = groups.find((group) => group.displayName === "Developers")?.name;
  expect(developers).toMatch(/^[0-9a-f]{24}$/);
  expect(await names(client.userGroup.list(...service, userId))).toEqual([developers]);

  const id = uniqueId();
  await client.group.createOrUpdate(...service, id, { displayName: id });
  await client.group.update(...service, id, "*", { description: "Testers" });
  expect(await client.group.get(...service, id)).toMatchObject({ description: "Testers", builtIn: false });
  await client.groupUser.create(...service, id, userId);
  expect(await client.groupUser.checkEntityExists(...service, id, userId)).toMatchObject({ body: true });
  expect(await names(client.groupUser.list(...service, id))).toEqual([userId]);
  await client.groupUser.delete(...service, id, userId);
  expect(await client.groupUser.checkEntityExists(...service, id, userId)).toMatchObject({ body: false });

  await client.productGroup.createOrUpdate(...service, productId, id);
  expect(await client.productGroup.checkEntityExists(...service, productId, id)).toMatchObject({ body: true });
  await client.productGroup.delete(...service, productId, id);
  expect(await names(client.productGroup.listByProduct(...service, productId))).not.toContain(id);
  await client.group.delete(...service, id, "*");
  await expect(client.group.get(...service, id)).rejects.toMatchObject({ statusCode: 404 });
});

test("both views of the delegation settings agree and hide the key", async ({ azure: { client, service } }) => {
  const { url, subscriptions, userRegistration, ...rest } = await client.delegationSettings.get(...service);
  expect(rest.validationKey).toBeNull();
  const { validationKey } = await client.delegationSettings.listSecrets(...service);
  try {
    await client.delegationSettings.update(...service, rest.eTag ?? "", { validationKey: "bmV3" });
    expect(await client.delegationSettings.listSecrets(...service)).toEqual({ validationKey: "bmV3" });
    await client.portalConfig.update(...service, "default", "*", { delegation: { delegateSubscription: false } });
    expect(await client.delegationSettings.get(...service)).toMatchObject({ url, subscriptions: { enabled: false } });

    const delegation = { delegateRegistration: true, delegationUrl: "https://id.example.com/apimdelegation" };
    await client.portalConfig.createOrUpdate(...service, "default", "*", { delegation });
    expect(await client.portalConfig.get(...service, "default")).toMatchObject({ delegation });
    expect(await names(client.portalConfig.listByService(...service))).toEqual(["default"]);
  } finally {
    const settings = { url, validationKey, subscriptions, userRegistration };
    expect(await client.delegationSettings.createOrUpdate(...service, settings)).toMatchObject(settings);
  }
});

test("the service names its portal, which can be published", async ({ azure: { client, service, portalUrl } }) => {
  expect(await client.apiManagementService.get(...service)).toMatchObject({ developerPortalUrl: portalUrl });
  const id = uniqueId();
  const revision = await client.portalRevision.beginCreateOrUpdateAndWait(...service, id, { isCurrent: true }, POLL);
  expect(revision).toMatchObject({ name: id, status: "completed", isCurrent: true });
  expect(await names(client.portalRevision.listByService(...service))).toContain(id);
});

test("a malformed filter is refused", async ({ azure: { client, service } }) => {
  const users = all(client.user.listByService(...service, { filter: "lastName eq 'O'Neil'" }));
  await expect(users).rejects.toMatchObject(refusal(400, "ValidationError"));
});

test.describe("with a token from elsewhere", () => {
  test.use({ token: "not-issued-here" });

  test("nothing is served", async ({ azure: { client, service } }) => {
    await expect(client.user.get(...service, "1")).rejects.toMatchObject(refusal(401, "InvalidAuthenticationToken"));
  });
});
