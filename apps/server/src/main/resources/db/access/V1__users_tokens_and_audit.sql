CREATE TABLE users (
  name text PRIMARY KEY,
  role text NOT NULL CHECK (role IN ('VIEWER', 'OPERATOR', 'ADMIN')),
  password_hash text,
  created_at timestamptz NOT NULL DEFAULT now()
);

-- Nobody can sign in as admin until the settings give it a password.
INSERT INTO users (name, role) VALUES ('admin', 'ADMIN');

CREATE TABLE tokens (
  digest text PRIMARY KEY,
  kind text NOT NULL CHECK (kind IN ('NAMED', 'SIGN_IN', 'SESSION')),
  user_name text NOT NULL REFERENCES users ON DELETE CASCADE,
  name text CHECK ((name IS NOT NULL) = (kind = 'NAMED')),
  -- A ceiling: the token never has more than its user has now.
  role text NOT NULL CHECK (role IN ('VIEWER', 'OPERATOR', 'ADMIN')),
  created_at timestamptz NOT NULL DEFAULT now(),
  expires_at timestamptz,
  last_used_at timestamptz,
  UNIQUE (user_name, name)
);

CREATE INDEX ON tokens (expires_at);

-- No foreign key: an entry outlives its user.
CREATE TABLE audit (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  time timestamptz NOT NULL DEFAULT now(),
  user_name text NOT NULL,
  action text NOT NULL,
  target text NOT NULL,
  detail json NOT NULL,
  status integer NOT NULL,
  address text NOT NULL
);
