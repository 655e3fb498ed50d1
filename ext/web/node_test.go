package web_test

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/nodetest"
	"github.com/pith/pith/internal/suite/pithtest"
)

// Older versions of Node.js lack parts of the standards, so its answers are kept in files.
var record = flag.String("record", "", "the path of Node.js 26, to write testdata/cases/*.json with")

func read(name string) string { return string(pithtest.Must(os.ReadFile(name))) }

// await evaluates the body of an async function.
func await(t *testing.T, rt *pith.Runtime, body string) (pith.Value, error) {
	t.Helper()
	promise, err := rt.EvalContext(t.Context(), "(async () => {"+body+"\n})()")
	if err != nil {
		return promise, err
	}
	return rt.Await(t.Context(), promise)
}

func TestAgreesWithNode(t *testing.T) {
	files := pithtest.Must(filepath.Glob("testdata/cases/*.js"))
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			src := read("testdata/harness.js") + read(file)
			if *record != "" {
				node := exec.CommandContext(t.Context(), *record, "-")
				node.Stdin, node.Stderr = strings.NewReader("{"+src+"runCases().then(s => process.stdout.write(s))}"), os.Stderr
				require.NoError(t, os.WriteFile(file+"on", pithtest.Must(node.Output()), 0o644))
			}
			rt := pith.New(web.Fetch(nil, nil))
			defer rt.Close()
			result, err := await(t, rt, src+"return runCases()")
			require.NoError(t, err)
			assert.NoError(t, rt.Wait(t.Context()), "nothing is left unhandled")
			var want, got map[string]any
			require.NoError(t, json.Unmarshal([]byte(read(file+"on")), &want))
			require.NoError(t, json.Unmarshal([]byte(result.String()), &got))
			require.Len(t, got, len(want))
			for name := range want {
				assert.Equal(t, string(pithtest.Must(json.Marshal(want[name]))), string(pithtest.Must(json.Marshal(got[name]))), name)
			}
		})
	}
}

func TestNodeVerifiesOurKeysAndSignatures(t *testing.T) {
	result, err := await(t, pith.New(web.Enable()), `
		const rsa = {modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1), hash: "SHA-256"}, {subtle} = crypto
		const base64 = data => new Uint8Array(data).toBase64()
		return Promise.all([{name: "RSASSA-PKCS1-v1_5", ...rsa}, {name: "RSA-PSS", ...rsa, saltLength: 9}, {name: "Ed25519"},
			{name: "ECDSA", namedCurve: "P-521", hash: "SHA-256"}].map(async params => {
			const {privateKey, publicKey} = await subtle.generateKey(params, true, ["sign", "verify"])
			return {
				name: params.name, signature: base64(await subtle.sign(params, privateKey, Uint8Array.of(1))), jwk: await subtle.exportKey("jwk", privateKey),
				spki: base64(await subtle.exportKey("spki", publicKey)), pkcs8: base64(await subtle.exportKey("pkcs8", privateKey)),
			}
		}))`)
	require.NoError(t, err)
	verdicts := nodetest.Map[[]bool](t, "UTC", `({name, signature, jwk, spki, pkcs8}) => {
		const crypto = require("crypto"), der = (text, type) => ({key: Buffer.from(text, "base64"), format: "der", type})
		const options = name === "RSA-PSS" ? {padding: crypto.constants.RSA_PKCS1_PSS_PADDING, saltLength: 9} : {dsaEncoding: "ieee-p1363"}
		return [crypto.createPublicKey(der(spki, "spki")), crypto.createPrivateKey(der(pkcs8, "pkcs8")), crypto.createPrivateKey({key: jwk, format: "jwk"})]
			.map(key => crypto.verify(name === "Ed25519" ? null : "sha256", Uint8Array.of(1), {key, ...options}, Buffer.from(signature, "base64")))
	}`, pithtest.Must(pith.As[[]any](result)))
	require.Len(t, verdicts, 4)
	for _, verdict := range verdicts {
		assert.Equal(t, []bool{true, true, true}, verdict)
	}
}
