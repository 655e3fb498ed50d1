// The same imaginary machine as process describes.
export const EOL = "\n";
export const devNull = "/dev/null";
export const constants = {
  signals: {SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGABRT: 6, SIGKILL: 9, SIGUSR1: 10, SIGUSR2: 12, SIGPIPE: 13, SIGALRM: 14, SIGTERM: 15},
  errno: {EPERM: 1, ENOENT: 2, EIO: 5, EBADF: 9, EACCES: 13, EEXIST: 17, ENOTDIR: 20, EISDIR: 21, EINVAL: 22, EROFS: 30, ELOOP: 40},
  priority: {},
};
export const platform = () => "linux";
export const type = () => "Linux";
export const arch = () => "x64";
export const machine = () => "x86_64";
export const endianness = () => "LE";
export const release = () => "0.0.0";
export const version = () => "pith";
export const hostname = () => "localhost";
export const homedir = () => "/";
export const tmpdir = () => "/tmp";
export const userInfo = () => ({uid: -1, gid: -1, username: "pith", homedir: "/", shell: null});
export const availableParallelism = () => 1;
export const cpus = () => [{model: "pith", speed: 0, times: {user: 0, nice: 0, sys: 0, idle: 0, irq: 0}}];
export const loadavg = () => [0, 0, 0];
export const totalmem = () => 0;
export const freemem = () => 0;
export const uptime = () => performance.now() / 1000;
export const networkInterfaces = () => ({});
