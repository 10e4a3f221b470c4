// The official Stripe package, pointed at the sandbox that PORTAL_URL names, and the sandbox's controls.

import { randomUUID } from "node:crypto";
import { test as base, expect } from "@playwright/test";
import Stripe from "stripe";

type Order = Stripe.Checkout.SessionCreateParams;

interface Info {
  stripe_url: string;
  stripe_secret_key: string;
  stripe_webhook_secret: string;
}

interface Records {
  events: Stripe.Event[];
  calls: { path: string; idempotency_key: string | null; stripe_version: string | null; status: number | null }[];
}

export class Shop {
  readonly stripe: Stripe;

  constructor(
    readonly portalUrl: string,
    readonly info: Info,
  ) {
    this.stripe = this.client(info.stripe_secret_key);
  }

  client(key: string): Stripe {
    const { hostname, port } = new URL(this.info.stripe_url);
    return new Stripe(key, { host: hostname, port, protocol: "http", telemetry: false });
  }

  order(changes: Order = {}): Order {
    const price = { currency: "eur", unit_amount: 1900, product_data: { name: "Pro" } };
    return {
      mode: "subscription",
      line_items: [{ quantity: 1, price_data: { ...price, recurring: { interval: "month" } } }],
      ...(changes.customer ? {} : { customer_email: `stripe-${randomUUID()}@example.com` }),
      success_url: `${this.portalUrl}/apis?paid={CHECKOUT_SESSION_ID}`,
      cancel_url: `${this.portalUrl}/products`,
      ...changes,
    };
  }

  /** Gives the ids of all that paying makes. */
  async buy(changes: Order = {}): Promise<Record<"id" | "subscription" | "customer" | "invoice", string>> {
    const { id } = await this.stripe.checkout.sessions.create(this.order(changes));
    return this.control("POST", `/sessions/${id}/pay`);
  }

  async records(): Promise<Records> {
    return this.control("GET", "");
  }

  async control<T>(method: string, path: string, body?: object): Promise<T> {
    const request = { method, headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
    const reply = await fetch(`${this.portalUrl}/_sandbox/api/stripe${path}`, request);
    const text = await reply.text();
    expect(reply.ok, text).toBe(true);
    return JSON.parse(text || "null") as T;
  }
}

export const test = base.extend<{ portal: string | undefined; shop: Shop; stripe: Stripe }>({
  portal: [process.env.PORTAL_URL, { option: true }],
  shop: async ({ portal }, use) => {
    if (!portal) throw new Error("Set PORTAL_URL to the address of a running sandbox.");
    await use(new Shop(portal, (await (await fetch(`${portal}/_sandbox/api/info`)).json()) as Info));
  },
  stripe: async ({ shop }, use) => {
    await use(shop.stripe);
  },
});
