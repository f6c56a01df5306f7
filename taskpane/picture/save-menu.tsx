import { Button, Menu, MenuItem, MenuList, MenuPopover, MenuTrigger } from "@fluentui/react-components";
import { ArrowDownloadRegular } from "@fluentui/react-icons/svg/arrow-download";
import { createContext, useContext, type ReactElement } from "react";
import type { Action } from "../controls/use-action.js";
import { download, toPng } from "./save.js";

/** One way to keep a picture, or what lies behind it. */
export interface Saver {
  readonly label: string;
  readonly icon: ReactElement;
  /** `png` draws the picture as a data URL. The result is a message for the user. */
  save(png: () => Promise<string>): Promise<string | void>;
}

/** The ways to keep any picture besides a file. A report has none. */
export const PictureSavers = createContext<readonly Saver[]>([]);

interface Props {
  readonly name: string;
  readonly slide: ReactElement;
  readonly savers?: readonly Saver[];
  readonly action: Action;
}

/** In Excel for Mac a download does nothing. A report has no Office around it. */
const canDownload = () =>
  typeof Office === "undefined" || Office.context.platform !== Office.PlatformType.Mac;

export function SaveMenu({ name, slide, savers = [], action }: Props): ReactElement {
  const toFile: Saver = {
    label: "Save the picture as a file",
    icon: <ArrowDownloadRegular />,
    save: async (png) => download(await png(), `cgmin-${name}.png`),
  };
  const all = [...(canDownload() ? [toFile] : []), ...useContext(PictureSavers), ...savers];
  return (
    <Menu positioning="below-end">
      <MenuTrigger disableButtonEnhancement>
        <Button
          size="small"
          appearance="subtle"
          aria-label="Save"
          title="Save"
          icon={<ArrowDownloadRegular />}
        />
      </MenuTrigger>
      <MenuPopover>
        <MenuList>
          {all.map(({ label, icon, save }) => (
            <MenuItem key={label} icon={icon} onClick={() => action.start(() => save(() => toPng(slide)))}>
              {label}
            </MenuItem>
          ))}
        </MenuList>
      </MenuPopover>
    </Menu>
  );
}
