package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
)

func reportIntl(runs int) error {
	dir, err := os.MkdirTemp("", "footprint")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	overlay, err := withoutTemporal(dir)
	if err != nil {
		return err
	}
	programs := []*program{{name: "pith", overlay: overlay}, {name: "pith"}, {name: "intl"}}
	if err := measure(programs, runs); err != nil {
		return err
	}
	fmt.Println("| | Binary, MiB | With `-s -w`, MiB | Start to exit, ms |\n| --- | ---: | ---: | ---: |")
	for i, name := range []string{"Temporal", "`ext/intl`"} {
		base, p := programs[i], programs[i+1]
		fmt.Printf("| %s adds | %.1f | %.1f | %.2f |\n", name,
			float64(p.size-base.size)/mib, float64(p.stripped-base.stripped)/mib, p.milliseconds()-base.milliseconds())
	}
	best, err := timeNew([]*program{
		{name: "new", binary: filepath.Join(dir, "without.exe"), overlay: overlay}, {name: "new", binary: filepath.Join(dir, "with.exe")},
	})
	if err == nil {
		fmt.Printf("\nNew takes %.0f ns without Temporal, and %.0f with it.\n", best[0], best[1])
	}
	return err
}

// withoutTemporal writes an overlay that takes Temporal off the list of built-ins, so that the linker drops it.
func withoutTemporal(dir string) (overlay string, err error) {
	path, err := filepath.Abs("../builtins/standard.go")
	if err != nil {
		return "", err
	}
	source, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	before, after, found := bytes.Cut(source, []byte("defineTemporal,"))
	if !found {
		return "", errors.New(path + " does not list defineTemporal")
	}
	changed, overlay := filepath.Join(dir, "standard.go"), filepath.Join(dir, "overlay.json")
	text, err := json.Marshal(map[string]map[string]string{"Replace": {path: changed}})
	return overlay, errors.Join(err, os.WriteFile(changed, append(before, after...), 0o600), os.WriteFile(overlay, text, 0o600))
}

func timeNew(programs []*program) (best []float64, err error) {
	for _, p := range programs {
		if _, err := p.build(""); err != nil {
			return nil, err
		}
		best = append(best, math.Inf(1))
	}
	for range 15 {
		for i, p := range programs {
			output, err := exec.Command(p.binary).Output()
			nanoseconds, bad := strconv.ParseFloat(string(output), 64)
			if err := errors.Join(err, bad); err != nil {
				return nil, err
			}
			best[i] = min(best[i], nanoseconds)
		}
	}
	return best, nil
}
