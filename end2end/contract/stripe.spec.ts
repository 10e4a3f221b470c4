// The official Stripe package drives the sandbox, so that it answers to a client that we did not write.

import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect } from "@playwright/test";
import Stripe from "stripe";
import { test } from "./stripe-client.js";
import { loadTypes } from "./stripe-types.js";

const missing = { statusCode: 404, code: "resource_missing" };
const inMinutes = (minutes: number) => Math.floor(Date.now() / 1000) + minutes * 60;

test("a customer is created, changed and found", async ({ stripe }) => {
  const email = `stripe+${randomUUID()}@example.com`;
  const { id } = await stripe.customers.create({ email, name: "Ada & Zoë", metadata: { a: "1", b: "2" } });
  await stripe.customers.update(id, { metadata: { a: "", c: "3" }, preferred_locales: ["de", "en"] });
  const customer = await stripe.customers.retrieve(id);
  expect(customer).toMatchObject({ email, name: "Ada & Zoë", preferred_locales: ["de", "en"] });
  expect(customer).toHaveProperty("metadata", { b: "2", c: "3" });
  expect((await stripe.customers.list({ email })).data.map((found) => found.id)).toEqual([id]);
});

test("paying a session makes a customer, a subscription and a paid invoice", async ({ shop, stripe }) => {
  const own = { client_reference_id: "order-1", metadata: { on: "session" }, expires_at: inMinutes(31) };
  const carried = { metadata: { on: "subscription" }, description: "For the Pro API" };
  const bought = await shop.buy({ ...own, locale: "de", subscription_data: carried });

  const session = await stripe.checkout.sessions.retrieve(bought.id, { expand: ["subscription"] });
  expect(session).toMatchObject({ ...own, status: "complete", payment_status: "paid", url: null });
  expect(session.subscription).toMatchObject({ ...carried, status: "active", latest_invoice: bought.invoice });
  expect(await stripe.customers.retrieve(bought.customer)).toMatchObject({ email: session.customer_email });
  const [item] = (await stripe.subscriptions.retrieve(bought.subscription)).items.data;
  const days = (Number(item?.current_period_end) - Number(item?.current_period_start)) / 86_400;
  expect([28, 29, 30, 31]).toContain(days);
  expect(await stripe.invoices.retrieve(bought.invoice)).toMatchObject({
    status: "paid",
    amount_paid: 1900,
    parent: { subscription_details: { subscription: bought.subscription, metadata: carried.metadata } },
  });
});

test("only an open session can be expired", async ({ shop, stripe }) => {
  const { id } = await stripe.checkout.sessions.create(shop.order());
  expect(await stripe.checkout.sessions.expire(id)).toMatchObject({ status: "expired", url: null });
  await expect(stripe.checkout.sessions.expire(id)).rejects.toMatchObject({ statusCode: 400 });
});

test("a cancellation is scheduled, called off, and made final", async ({ shop, stripe: { subscriptions } }) => {
  const { subscription: id } = await shop.buy();
  const kept = { cancel_at: null, cancel_at_period_end: false, canceled_at: null };
  const ending = await subscriptions.update(id, { cancel_at_period_end: true });
  expect(ending).toMatchObject({ cancel_at_period_end: true, cancel_at: ending.items.data[0]?.current_period_end });
  expect(await subscriptions.update(id, { cancel_at_period_end: false })).toMatchObject(kept);
  const cancel_at = inMinutes(60);
  expect(await subscriptions.update(id, { cancel_at })).toMatchObject({ cancel_at, cancel_at_period_end: false });
  expect(await subscriptions.update(id, { cancel_at: "" })).toMatchObject(kept);

  expect(await subscriptions.cancel(id)).toMatchObject({ status: "canceled" });
  await expect(subscriptions.cancel(id)).rejects.toMatchObject(missing);
  await expect(subscriptions.update(id, { cancel_at: "" })).rejects.toMatchObject({ statusCode: 400 });
  expect(await subscriptions.update(id, { metadata: { a: "1" } })).toMatchObject({ metadata: { a: "1" } });
});

test("lists come newest first, in pages, and leave out what is canceled", async ({ shop, stripe }) => {
  const { customer, subscription: first } = await shop.buy();
  const { subscription: second } = await shop.buy({ customer });
  await stripe.subscriptions.cancel(first);
  const ids = async (status?: "all") => {
    const found = await stripe.subscriptions.list({ customer, status, limit: 1 }).autoPagingToArray({ limit: 9 });
    return found.map(({ id }) => id);
  };
  expect(await ids("all")).toEqual([second, first]);
  expect(await ids()).toEqual([second]);
});

test("refusals arrive as the package's own errors", async ({ shop, stripe }) => {
  await expect(shop.client("sk_test_wrong").customers.list()).rejects.toThrow(Stripe.errors.StripeAuthenticationError);
  await expect(stripe.subscriptions.retrieve("sub_none")).rejects.toMatchObject(missing);
  const refusals: [string, object][] = [
    ["colour", { colour: "red" }],
    ["success_url", { success_url: undefined }],
    ["cancel_url", { cancel_url: "/back" }],
    ["expires_at", { expires_at: inMinutes(29) }],
    ["locale", { locale: "de-AT" }],
    ["customer", { customer: "cus_none" }],
    ["metadata", { metadata: { long: "x".repeat(501) } }],
    ["subscription_data[trial_period_days]", { subscription_data: { trial_period_days: 0 } }],
  ];
  for (const [param, change] of refusals) {
    const refusal = { type: "StripeInvalidRequestError", statusCode: 400, param };
    await expect(stripe.checkout.sessions.create(shop.order(change))).rejects.toMatchObject(refusal);
  }
});

test("an idempotency key replays its first result, for the same parameters only", async ({ shop, stripe }) => {
  const [order, options] = [shop.order(), { idempotencyKey: randomUUID() }];
  const { id } = await stripe.checkout.sessions.create(order, options);
  await stripe.checkout.sessions.expire(id);
  const again = await stripe.checkout.sessions.create(order, options);
  expect(again).toMatchObject({ id, status: "open" });
  expect(again.lastResponse.headers["idempotent-replayed"]).toBe("true");
  const other = stripe.checkout.sessions.create({ ...order, locale: "fr" }, options);
  await expect(other).rejects.toThrow(Stripe.errors.StripeIdempotencyError);
});

test("the package's retry after a lost reply does the work once", async ({ shop, stripe }) => {
  const { id } = await stripe.checkout.sessions.create(shop.order());
  await shop.control("PUT", "/switches", { faults: [{ path: id, kind: "lose-reply", times: 1 }] });
  try {
    expect(await stripe.checkout.sessions.expire(id, {}, { idempotencyKey: id })).toMatchObject({ status: "expired" });
  } finally {
    await shop.control("PUT", "/switches", {});
  }
  const call = { idempotency_key: id, stripe_version: Stripe.API_VERSION, status: 200 };
  expect((await shop.records()).calls.filter(({ path }) => path.includes(id))).toMatchObject([call, call]);
});

test("every event is verified by the package, and every object has the shape of its type", async ({ shop, stripe }) => {
  const { id: customer } = await stripe.customers.create({ email: `stripe-${randomUUID()}@example.com` });
  const { subscription } = await shop.buy({ customer, subscription_data: { trial_period_days: 7 } });
  for (const action of ["advance-declined", "recover", "cancel"]) {
    await shop.control("POST", `/subscriptions/${subscription}/${action}`);
  }
  await stripe.checkout.sessions.expire((await stripe.checkout.sessions.create(shop.order({ customer }))).id);

  const received: { body: string; signature: string }[] = [];
  const site = createServer((request, response) => {
    void text(request).then((body) => {
      received.push({ body, signature: String(request.headers["stripe-signature"]) });
      response.writeHead(202).end();
    });
  });
  await once(site.listen(0, "127.0.0.1").unref(), "listening");
  const url = `http://127.0.0.1:${String((site.address() as AddressInfo).port)}/`;
  for (const { id } of (await shop.records()).events.filter((event) => JSON.stringify(event).includes(customer))) {
    expect(await shop.control("POST", `/events/${id}/deliver`, { url })).toEqual({ status: 202 });
  }
  site.close();

  const secret = shop.info.stripe_webhook_secret;
  const events = received.map(({ body, signature }) => stripe.webhooks.constructEvent(body, signature, secret));
  expect([...new Set(events.map(({ type }) => type))].sort()).toEqual([
    "checkout.session.completed",
    "checkout.session.expired",
    "customer.subscription.created",
    "customer.subscription.deleted",
    "customer.subscription.updated",
    "invoice.paid",
    "invoice.payment_failed",
  ]);
  const departures = loadTypes();
  for (const event of events) {
    const name = `${event.type}.event`.replace(/(?:^|[._])(\w)/g, (_, first: string) => first.toUpperCase());
    expect(departures(name, event)).toEqual([]);
    expect(event.api_version).toBe(Stripe.API_VERSION);
  }
  expect(departures("BillingPortal.Session", await stripe.billingPortal.sessions.create({ customer }))).toEqual([]);
  const found = await stripe.customers.retrieve(customer);
  expect(departures("Customer", found)).toEqual([]);
  expect(departures("Customer", { ...found, id: undefined, balance: "0", colour: "red" })).toEqual([
    "Customer.id is missing",
    "Customer.balance is not number",
    "Customer.colour is unknown",
  ]);
});
