import { Button, MessageBar, MessageBarActions, MessageBarBody } from "@fluentui/react-components";
import { DismissRegular } from "@fluentui/react-icons/svg/dismiss";
import type { ReactElement } from "react";

export interface Message {
  readonly intent: "success" | "info" | "warning" | "error";
  readonly text: string;
}

export function Notice(props: { message: Message | null; onDismiss?: () => void }): ReactElement | null {
  const { message, onDismiss } = props;
  if (!message) return null;
  return (
    <MessageBar
      intent={message.intent}
      layout="multiline"
      role={message.intent === "error" ? "alert" : "status"}
    >
      <MessageBarBody style={{ overflowWrap: "anywhere" }}>{message.text}</MessageBarBody>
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
