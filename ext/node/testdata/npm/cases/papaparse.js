import P from "papaparse";

export default async () => P.parse('a,b\n1,"x,y"', {header: true, dynamicTyping: true}).data;
