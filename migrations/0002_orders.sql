-- Owners' flows, the orders that go through them, and the subscriptions that come out.

-- A version is never changed or removed: orders point to it.
CREATE TABLE flow_versions (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- In lower case; '*' serves each product without a flow of its own.
    product_id text NOT NULL,
    number     integer NOT NULL,
    source     text NOT NULL,
    author_id  uuid REFERENCES accounts ON DELETE SET NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    UNIQUE (product_id, number)
);

CREATE TABLE orders (
    id                uuid PRIMARY KEY,
    account_id        uuid NOT NULL REFERENCES accounts ON DELETE CASCADE,
    product_id        text NOT NULL,
    product_name      text NOT NULL,
    flow_version_id   bigint REFERENCES flow_versions,
    -- Keyed hash of the link that placed a silent order.
    link_hash         bytea,
    -- By field id. As typed while the order is open; only what counted once it is placed.
    answers           jsonb NOT NULL DEFAULT '{}',
    steps_done        integer[] NOT NULL DEFAULT '{}',
    -- The owner's references from external steps, by step.
    external_results  jsonb NOT NULL DEFAULT '{}',
    -- Part of each signed order reference. It goes up with each answer, so none counts twice.
    external_round    integer NOT NULL DEFAULT 0,
    billing           jsonb,
    -- The plan as agreed: id, price in minor units, currency, interval, trial and way of payment.
    agreement         jsonb,
    terms             text,
    terms_accepted_at timestamptz,
    created_at        timestamptz NOT NULL DEFAULT now(),
    updated_at        timestamptz NOT NULL DEFAULT now(),
    placed_at         timestamptz
);
CREATE UNIQUE INDEX orders_one_open ON orders (account_id, product_id) WHERE placed_at IS NULL;
CREATE UNIQUE INDEX orders_one_per_link ON orders (account_id, link_hash) WHERE link_hash IS NOT NULL;
CREATE INDEX orders_account ON orders (account_id);

-- What we know and want of a subscription in APIM. Its state there always wins.
CREATE TABLE subscriptions (
    id           text PRIMARY KEY,
    account_id   uuid NOT NULL REFERENCES accounts ON DELETE CASCADE,
    order_id     uuid UNIQUE REFERENCES orders ON DELETE CASCADE,
    product_id   text,
    product_name text NOT NULL,
    name         text NOT NULL,
    -- As last seen in APIM, and who brought it about. NULL until it exists there.
    state        text,
    set_by       text,
    -- A change that is still to be made in APIM, who asked for it, and their reason.
    wanted_state text,
    wanted_by    text,
    reason       text,
    -- Why APIM would not make the last change.
    refusal      text,
    deleted      boolean NOT NULL DEFAULT false,
    created_at   timestamptz NOT NULL DEFAULT now(),
    changed_at   timestamptz NOT NULL DEFAULT clock_timestamp(),
    check_at     timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX subscriptions_account ON subscriptions (account_id);
CREATE INDEX subscriptions_to_check ON subscriptions (check_at)
    WHERE state IN ('submitted', 'active', 'suspended') AND NOT deleted;
CREATE INDEX subscriptions_submitted ON subscriptions (created_at, id) WHERE state = 'submitted' AND NOT deleted;

-- Who did what to whom. People appear by id only, so nothing names them once their account is gone.
CREATE TABLE audit_events (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at         timestamptz NOT NULL DEFAULT now(),
    action     text NOT NULL,
    actor      text NOT NULL,
    actor_id   uuid,
    account_id uuid,
    -- A subscription, product or job; never personal data or a secret.
    object     text
);
CREATE INDEX audit_events_account ON audit_events (account_id, id);
CREATE INDEX audit_events_action ON audit_events (action, id);
CREATE INDEX audit_events_at ON audit_events USING brin (at);
