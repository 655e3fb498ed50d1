// There are no sockets, but addresses can be checked.
export const isIPv4 = text => /^((25[0-5]|(2[0-4]|1\d|[1-9])?\d)(\.(?!$)|$)){4}$/.test(text);
export const isIPv6 = text => /^[\da-f:.]+(%[\w.:-]+)?$/i.test(text) && URL.canParse(`http://[${`${text}`.split("%")[0]}]`);
export const isIP = text => isIPv4(text) ? 4 : isIPv6(text) ? 6 : 0;
