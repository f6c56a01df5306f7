import { Menu, MenuButton, MenuItem, MenuList, MenuPopover, MenuTrigger } from "@fluentui/react-components";
import { ArrowDownloadRegular } from "@fluentui/react-icons/svg/arrow-download";
import type { ReactElement } from "react";
import type { Action } from "../controls/use-action.js";
import { download } from "./save.js";

/** One way to keep a run. */
export interface Saver {
  readonly label: string;
  readonly icon: ReactElement;
  /** `png` draws the picture in view as a data URL. The result is a message for the user. */
  save(png: () => Promise<string>): Promise<string | void>;
}

interface Props {
  readonly savers: readonly Saver[];
  readonly action: Action;
  readonly png: () => Promise<string>;
  readonly step: number;
}

/** In Excel for Mac a download does nothing. A report has no Office around it. */
const canDownload = () =>
  typeof Office === "undefined" || Office.context.platform !== Office.PlatformType.Mac;

export function SaveMenu({ savers, action, png, step }: Props): ReactElement {
  const toFile: Saver = {
    label: "Save the picture as a file",
    icon: <ArrowDownloadRegular />,
    save: async () => download(await png(), `cgmin-step-${step}.png`),
  };
  return (
    <Menu positioning="below-end">
      <MenuTrigger disableButtonEnhancement>
        <MenuButton size="small" appearance="subtle" icon={<ArrowDownloadRegular />}>
          Save
        </MenuButton>
      </MenuTrigger>
      <MenuPopover>
        <MenuList>
          {(canDownload() ? [toFile, ...savers] : savers).map(({ label, icon, save }) => (
            <MenuItem key={label} icon={icon} onClick={() => action.start(() => save(png))}>
              {label}
            </MenuItem>
          ))}
        </MenuList>
      </MenuPopover>
    </Menu>
  );
}
