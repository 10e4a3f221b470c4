-- Card payments through Stripe. No card data is stored.

-- One row for each time that a subscription is paid for by card: from the link to pay until the billing ends.
CREATE TABLE payments (
    id                     uuid PRIMARY KEY,
    -- NULL once the account is closed. The row stays until Stripe has stopped billing.
    subscription_id        text REFERENCES subscriptions ON DELETE SET NULL,
    product_name           text NOT NULL,
    is_renewal             boolean NOT NULL,
    checkout_id            text UNIQUE,
    customer_id            text,
    stripe_subscription_id text UNIQUE,
    -- What Stripe last said.
    status                 text NOT NULL DEFAULT 'awaiting'
                           CHECK (status IN ('awaiting', 'processing', 'trialing', 'active', 'overdue', 'unpaid', 'ended')),
    period_end             timestamptz,
    ends_at                timestamptz,
    overdue_since          timestamptz,
    -- What is still to be told to Stripe: whether to end with the period, and whether to stop at once.
    wanted_ending          boolean,
    stop                   boolean NOT NULL DEFAULT false,
    -- Whether the payment entitled to access when we last looked; NULL before it ever did.
    entitled               boolean,
    -- Whether the APIM subscription has been active on the strength of it.
    delivered              boolean NOT NULL DEFAULT false,
    -- Why money was taken and no access given. It stays in the console until an owner has dealt with it.
    trouble                text,
    check_at               timestamptz NOT NULL DEFAULT now(),
    created_at             timestamptz NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX payments_one_live ON payments (subscription_id) WHERE status <> 'ended' AND NOT stop;
CREATE INDEX payments_subscription ON payments (subscription_id, created_at);
CREATE INDEX payments_to_check ON payments (check_at) WHERE status <> 'ended';
CREATE INDEX payments_in_trouble ON payments (created_at) WHERE trouble IS NOT NULL;

CREATE TABLE stripe_events (
    id          text PRIMARY KEY,
    type        text NOT NULL,
    received_at timestamptz NOT NULL DEFAULT now()
);
