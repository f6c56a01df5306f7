import { Button, MessageBar, MessageBarActions, MessageBarBody } from "@fluentui/react-components";
import { DismissRegular } from "@fluentui/react-icons/svg/dismiss";
import type { ReactElement, ReactNode } from "react";

export interface Message {
  readonly intent: "success" | "info" | "warning" | "error";
  readonly text: string;
}

interface Props {
  readonly message: Message | null;
  readonly onDismiss?: () => void;
  /** What follows the text, such as a link. */
  readonly children?: ReactNode;
}

export function Notice({ message, onDismiss, children }: Props): ReactElement | null {
  if (!message) return null;
  return (
    <MessageBar
      intent={message.intent}
      layout="multiline"
      role={message.intent === "error" ? "alert" : "status"}
    >
      <MessageBarBody style={{ overflowWrap: "anywhere" }}>
        {message.text} {children}
      </MessageBarBody>
      {onDismiss && (
        <MessageBarActions
          containerAction={
            <Button
              appearance="transparent"
              size="small"
              aria-label="Dismiss"
              icon={<DismissRegular />}
              onClick={onDismiss}
            />
          }
        />
      )}
    </MessageBar>
  );
}
