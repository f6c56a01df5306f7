import { makeStyles, Slider } from "@fluentui/react-components";
import { ChevronLeftRegular } from "@fluentui/react-icons/svg/chevron-left";
import { ChevronRightRegular } from "@fluentui/react-icons/svg/chevron-right";
import { NextRegular } from "@fluentui/react-icons/svg/next";
import { PauseFilled } from "@fluentui/react-icons/svg/pause";
import { PlayFilled } from "@fluentui/react-icons/svg/play";
import { PreviousRegular } from "@fluentui/react-icons/svg/previous";
import { useEffect, useState, type ReactElement } from "react";
import { IconButton } from "../controls/icon-button.js";

export interface Playback {
  readonly at: number;
  readonly count: number;
  readonly playing: boolean;
  /** Shows a step, and stops playing. */
  go(at: number): void;
  toggle(): void;
}

/** The step that the picture, the chart and the log share. */
export function usePlayback(count: number, atOnce = false): Playback {
  const [wanted, setWanted] = useState(0);
  const [playing, setPlaying] = useState(atOnce);
  const at = Math.min(wanted, count - 1);
  const ended = at === count - 1;
  if (playing && ended) setPlaying(false);

  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(() => setWanted(at + 1), count > 25 ? 650 : 1200);
    return () => clearTimeout(timer);
  }, [playing, at, count]);

  return {
    at,
    count,
    playing,
    go(step) {
      setPlaying(false);
      setWanted(Math.max(0, Math.min(count - 1, step)));
    },
    toggle() {
      if (ended) setWanted(0);
      setPlaying(!playing);
    },
  };
}

const useStyles = makeStyles({
  player: { display: "flex", alignItems: "center" },
  slider: { flex: "1 1 0", minWidth: 0, marginInlineStart: "4px" },
});

export function Player({
  playback: { at, count, playing, go, toggle },
}: {
  playback: Playback;
}): ReactElement {
  const styles = useStyles();
  const [first, last] = [at === 0, at === count - 1];
  return (
    <div className={styles.player} role="group" aria-label="Step through the run">
      <IconButton label="First step" icon={<PreviousRegular />} disabled={first} onClick={() => go(0)} />
      <IconButton label="Back" icon={<ChevronLeftRegular />} disabled={first} onClick={() => go(at - 1)} />
      <IconButton
        label={playing ? "Pause" : "Play"}
        icon={playing ? <PauseFilled /> : <PlayFilled />}
        appearance="primary"
        disabled={count === 1}
        onClick={toggle}
      />
      <IconButton label="Forward" icon={<ChevronRightRegular />} disabled={last} onClick={() => go(at + 1)} />
      <IconButton label="Last step" icon={<NextRegular />} disabled={last} onClick={() => go(count - 1)} />
      <Slider
        className={styles.slider}
        size="small"
        aria-label="Step"
        aria-valuetext={`Step ${at + 1} of ${count}`}
        min={1}
        max={count}
        value={at + 1}
        disabled={count === 1}
        onChange={(_, { value }) => go(value - 1)}
      />
    </div>
  );
}
