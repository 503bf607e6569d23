import colors from "picocolors";

export type Palette = ReturnType<typeof colors.createColors>;

export function palette(enabled: boolean): Palette {
  return colors.createColors(enabled);
}
