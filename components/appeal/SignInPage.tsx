import type { VNode } from "preact";
import { Refusal } from "@/components/forms/Refusal.tsx";
import type { PageProps } from "@/lib/web/routing/mod.ts";
import { NoPassword, SignInForm } from "./SignInForm.tsx";

export interface SignInData {
  back: string;
  account?: string;
  error?: string;
  /** The browser is on its way there. */
  to?: string;
}

export function SignInPage({ data: { back, account, error, to }, state }: PageProps<SignInData>): VNode {
  if (to) {
    return (
      <section class="card narrow">
        <h1>One moment</h1>
        <p>
          You are being taken to <a href={to}>{new URL(to).host}</a> to sign in.
        </p>
      </section>
    );
  }
  const sample = state.service.options.standIn?.owner;
  return (
    <section class="card narrow">
      <h1>{error ? "Not signed in" : "Sign in"}</h1>
      {error
        ? <Refusal message={error} />
        : <p>Sign in to appeal a label, or to read the answer to an appeal.</p>}
      <SignInForm back={back} account={account} />
      {sample && <SignInForm back={back} account={sample} label="Be a sample organization" isPlain />}
      <NoPassword />
    </section>
  );
}
