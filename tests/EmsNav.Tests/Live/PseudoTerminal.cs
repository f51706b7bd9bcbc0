using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EmsNav.Tests.Live;

/// <summary>A serial port with the test as its receiver, under a name that lasts as udev's do. Disposing unplugs it.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int ReadWrite = 0x2, NotControlling = 0x100, NotBlocking = 0x800, CloseOnExec = 0x8_0000;

    private readonly FileStream _receiverEnd;
    private readonly string _name;

    public PseudoTerminal(string name)
    {
        RequireLinux();
        int handle = posix_openpt(ReadWrite | NotControlling | NotBlocking | CloseOnExec);
        byte[] path = new byte[64];
        Assert.True(handle >= 0 && grantpt(handle) == 0 && unlockpt(handle) == 0 && ptsname_r(handle, path, path.Length) == 0);
        _receiverEnd = new FileStream(new SafeFileHandle(handle, ownsHandle: true), FileAccess.Write, bufferSize: 0);
        Device = System.Text.Encoding.ASCII.GetString(path).TrimEnd('\0');
        File.CreateSymbolicLink(_name = name, Device);
    }

    public string Device { get; }

    public static void RequireLinux() => Skip.IfNot(OperatingSystem.IsLinux(), "Pseudo-terminals are made in Linux's way.");

    public void Send(string text) => _receiverEnd.Write(System.Text.Encoding.Latin1.GetBytes(text));

    public void Dispose()
    {
        File.Delete(_name);
        _receiverEnd.Dispose();
    }

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int grantpt(int handle);

    [DllImport("libc")]
    private static extern int unlockpt(int handle);

    [DllImport("libc")]
    private static extern int ptsname_r(int handle, byte[] name, nint length);
}
