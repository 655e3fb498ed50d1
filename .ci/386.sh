# The tests with GOARCH=386, where an int has 32 bits.
source "$(dirname "$0")/common.sh"

export GOARCH=386
if go run ./.ci/apilist -h >/dev/null 2>&1; then
	go test -count=1 -timeout=40m ./...
	exit
fi

# A whole machine is emulated, because Go's 386 runtime crashes at start under Debian 12's qemu-i386.
echo "this kernel runs no 386 programs: testing under Debian's, in an emulated machine"
go vet ./...
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/root

apt-get update
apt-get install --yes --no-install-recommends qemu-system-x86 busybox-static tzdata
kernel=$(apt-cache depends linux-image-cloud-amd64 | awk '/Depends: linux-image/ { print $2 }')
(cd "$work" && apt-get download "$kernel" && dpkg-deb --extract ./*.deb kernel)

# Emulation is slow, so of test262 only the folders in which lengths, indexes and integers go past 32 bits.
folders=(
	built-ins/{Array,ArrayBuffer,BigInt,DataView,Date,JSON,Math,Number,String,TypedArrayConstructors,parseInt}
	language/expressions/{left-shift,modulus,multiplication,unsigned-right-shift}
)
mkdir -p "$root"/{bin,dev,proc,tmp,src,test262}
(cd "${TEST262:-../shared/test262}" && tar --create harness "${folders[@]/#/test/}") | tar --extract -C "$root/test262"
chmod -R u+w "$root"
tracked | tar --create --ignore-failed-read --files-from=- | tar --extract -C "$root/src"
cp "$(command -v busybox)" "$root/bin"
cp -r --parents /usr/share/zoneinfo "$root"
if node=$(command -v node); then # some tests compare with it
	cp "$node" "$root/bin"
	ldd "$node" | grep -o '/[^ ]*' | xargs cp --parents --target-directory="$root"
fi

for dir in $(go list -f '{{if or .TestGoFiles .XTestGoFiles}}{{.Dir}}{{end}}' ./...); do
	go test -c -ldflags=-w -o "$root/src${dir#"$PWD"}/386.test" "$dir"
done

cat >"$root/init" <<INIT
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t devtmpfs dev /dev
ip link set lo up
export PATH=/bin HOME=/tmp TEST262=/test262 TEST262_TIMEOUT=5m TEST262_DIR=$(IFS=,; echo "${folders[*]}")
verdict=passed
for test in \$(find /src -name 386.test | sort); do
	cd "\${test%/*}" && echo "\$PWD"
	"\$test" -test.short -test.timeout=40m -test.skip '^TestLibraries$' || verdict=failed
done
echo "the 386 tests \$verdict"
poweroff -f
INIT
chmod +x "$root/init"
(cd "$root" && find . | busybox cpio -o -H newc) >"$work/initrd"

timeout 60m qemu-system-x86_64 -accel tcg,thread=multi -smp 2 -m 3G -nic none -display none -serial stdio -no-reboot \
	-kernel "$work"/kernel/boot/vmlinuz-* -initrd "$work/initrd" -append 'console=ttyS0 quiet panic=-1' </dev/null | tee "$work/log"
grep -q '^the 386 tests passed' "$work/log"
