/** Windows reserves these names for devices, in any case and with any extension. */
const deviceName = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?= *(\.|$))/i;

/** Appends an underscore to a reserved name: `CON.csv` becomes `CON_.csv`. Files travel, so it does so on every system. */
export function escapeDeviceName(fileName: string): string {
  return fileName.replace(deviceName, '$1_');
}
