/** Whether text is characters or bytes. */

/** The locale's name decides, so it need not be installed. Windows sets none, and means Unicode. */
export function isUtf8Locale(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const name = LC_ALL || LC_CTYPE || LANG;
  if (!name) return process.platform === "win32";
  return name.toLowerCase().replaceAll("-", "").split("@")[0].endsWith("utf8");
}
