import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";

export const HAIRLINE = `1px solid ${tokens.colorNeutralStroke2}`;

/** The few layouts and kinds of text that every view is made of. */
export const useCommonStyles = makeStyles({
  stack: { display: "flex", flexDirection: "column", gap: "8px", minWidth: 0 },
  sections: { display: "flex", flexDirection: "column", gap: "20px", minWidth: 0 },
  row: { display: "flex", alignItems: "center", gap: "8px", minWidth: 0 },
  buttons: { display: "flex", alignItems: "center", flexWrap: "wrap", gap: "8px" },
  grow: { flex: "1 1 0", minWidth: 0 },
  heading: { ...typographyStyles.body1Strong, margin: 0 },
  title: { ...typographyStyles.subtitle2, margin: 0 },
  text: { margin: 0, overflowWrap: "anywhere" },
  note: {
    ...typographyStyles.caption1,
    color: tokens.colorNeutralForeground3,
    margin: 0,
    overflowWrap: "anywhere",
    ":empty": { position: "absolute" },
  },
  oneLine: { overflow: "hidden", textOverflow: "ellipsis", whiteSpace: "nowrap" },
  code: { fontFamily: tokens.fontFamilyMonospace, fontSize: tokens.fontSizeBase200 },
  card: { border: HAIRLINE, borderRadius: tokens.borderRadiusLarge, padding: "12px" },
});
