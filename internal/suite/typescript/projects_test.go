package typescript

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

const report = `async (work, library) => JSON.stringify([Object.keys(library).sort(), await work.default(library)])`

// The sources run in pith, and the builds in Node.js.
func TestSourcesGiveTheResultsOfTheirBuilds(t *testing.T) {
	for _, project := range Projects {
		t.Run(project.Name(), func(t *testing.T) {
			folder := project.Require(t)
			work, err := os.ReadFile(filepath.Join("testdata", "work", project.Name()+".js"))
			require.NoError(t, err)
			node := exec.CommandContext(t.Context(), "node", "--input-type=module", "--eval", `
				import {pathToFileURL} from "node:url";
				const work = await import("data:text/javascript," + encodeURIComponent(process.argv[1]));
				const build = await import(pathToFileURL(process.argv[2]));
				process.stdout.write(await (`+report+`)(work, process.argv[2].includes("cjs") ? build.default : build));`,
				string(work), filepath.Join(folder, project.Build))
			node.Env, node.Stderr = append(os.Environ(), "NODE_ENV=test"), t.Output()
			want, err := node.Output()
			require.NoError(t, err)
			require.Greater(t, len(want), 1000, "the work should have real output")

			rt := pith.New(pith.WithModules(os.DirFS(folder)), pith.WithTimers())
			defer rt.Close()
			run, err := rt.Eval(`var process = {env: {NODE_ENV: "test"}};` + report)
			require.NoError(t, err)
			library, err := rt.Import(t.Context(), project.Source)
			require.NoError(t, err)
			program, err := pith.CompileModule("work.js", string(work))
			require.NoError(t, err)
			module, err := rt.Run(t.Context(), program)
			require.NoError(t, err)
			promise, err := run.Call(t.Context(), module, library)
			require.NoError(t, err)
			got, err := rt.Await(t.Context(), promise)
			require.NoError(t, err)
			assert.Equal(t, string(want), got.String())
		})
	}
}
