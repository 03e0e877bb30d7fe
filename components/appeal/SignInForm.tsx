import type { VNode } from "preact";

interface Props {
  back: string;
  /** With a `label`, the form is one button for this account. Without, it is the field's first value. */
  account?: string;
  label?: string;
  isPlain?: boolean;
}

export function SignInForm({ back, account = "", label, isPlain }: Props): VNode {
  return (
    <form method="post" action="/sign-in" class={label ? "buttons" : "fields"}>
      <input type="hidden" name="back" value={back} />
      {label ? <input type="hidden" name="account" value={account} /> : (
        <label>
          Your handle
          <input
            name="account"
            value={account}
            required
            placeholder="name.example.org"
            autocomplete="username"
            autocapitalize="none"
            spellcheck={false}
          />
        </label>
      )}
      <button type="submit" class={isPlain ? undefined : "primary"}>
        {label ?? "Sign in with your account"}
      </button>
    </form>
  );
}

export function NoPassword(): VNode {
  return (
    <p class="quiet">
      You sign in on your own account's server. This site learns who you are, and gets no password and no
      access.
    </p>
  );
}
