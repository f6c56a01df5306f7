import { Component, type ReactNode } from "react";
import { Notice, type Message } from "./notice.js";
import { failure } from "./use-action.js";

interface Props {
  /** What is drawn. When it changes, drawing is tried again. */
  readonly subject?: unknown;
  readonly children: ReactNode;
}

interface State {
  readonly subject: unknown;
  readonly message: Message | null;
}

/** Shows a message in place of a part that fails to draw; React would otherwise blank the whole page. */
export class Guard extends Component<Props, State> {
  override state: State = { subject: this.props.subject, message: null };

  static getDerivedStateFromError(error: unknown): Partial<State> {
    return { message: failure(error) };
  }

  static getDerivedStateFromProps({ subject }: Props, state: State): State | null {
    return subject === state.subject ? null : { subject, message: null };
  }

  override render(): ReactNode {
    return this.state.message ? <Notice message={this.state.message} /> : this.props.children;
  }
}
