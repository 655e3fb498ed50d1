//go:build ignore

// This program writes zones.txt from the machine's tzdata.zi and zone.tab, by
// the rules of ECMA-402's AvailableNamedTimeZoneIdentifiers.
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// overrides has the links that tzdata.zi does not settle.
var overrides = map[string]string{
	"Etc/UTC": "UTC", "Etc/GMT": "UTC",

	// An alias stays within its country, where tzdata.zi leads across a border.
	"Africa/Asmera": "Africa/Asmara", "Africa/Timbuktu": "Africa/Bamako",
	"America/Coral_Harbour": "America/Atikokan", "America/Virgin": "America/St_Thomas",
	"Antarctica/South_Pole": "Antarctica/McMurdo", "Atlantic/Jan_Mayen": "Arctic/Longyearbyen",
	"Iceland": "Atlantic/Reykjavik", "Pacific/Ponape": "Pacific/Pohnpei",
	"Pacific/Truk": "Pacific/Chuuk", "Pacific/Yap": "Pacific/Chuuk",

	// These are links since 2024b, which Debian keeps as zones.
	"CET": "Europe/Brussels", "MET": "Europe/Brussels", "EET": "Europe/Athens", "WET": "Europe/Lisbon",
	"EST": "America/Panama", "MST": "America/Phoenix", "HST": "Pacific/Honolulu",
	"EST5EDT": "America/New_York", "CST6CDT": "America/Chicago", "MST7MDT": "America/Denver", "PST8PDT": "America/Los_Angeles",
}

func main() {
	folder := flag.String("zoneinfo", "/usr/share/zoneinfo", "the folder that has tzdata.zi and zone.tab")
	flag.Parse()

	var version string
	targets := map[string]string{} // a primary name leads to itself
	for _, fields := range read(*folder, "tzdata.zi") {
		switch {
		case fields[0] == "#" && fields[1] == "version":
			version = fields[2]
		case fields[0] == "Z" && fields[1] != "Factory":
			targets[fields[1]] = fields[1]
		case fields[0] == "L":
			targets[fields[2]] = fields[1]
		}
	}
	for _, fields := range read(*folder, "zone.tab") {
		if fields[0][0] != '#' {
			targets[fields[2]] = fields[2]
		}
	}
	maps.Copy(targets, overrides)
	targets["UTC"] = "UTC"

	lines := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(targets)) {
		primary := name
		for targets[primary] != primary {
			primary = targets[primary]
		}
		if lines[primary] == "" {
			lines[primary] = primary
		}
		if name != primary {
			lines[primary] += " " + name
		}
	}
	text := fmt.Sprintf("# Made by generate_zones.go from the IANA Time Zone Database %s, which is in the public domain.\n%s\n",
		version, strings.Join(slices.Sorted(maps.Values(lines)), "\n"))
	if err := os.WriteFile("zones.txt", []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}

// read returns the lines that have at least three fields.
func read(folder, name string) (lines [][]string) {
	text, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if fields := strings.Fields(line); len(fields) >= 3 {
			lines = append(lines, fields)
		}
	}
	return lines
}
