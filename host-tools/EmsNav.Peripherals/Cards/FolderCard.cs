using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;

namespace EmsNav.Peripherals.Cards;

/// <summary>A folder as a card: a mounted SD card, or one that stands for it. A missing folder is a pulled card.</summary>
public sealed class FolderCard(string folder) : ICard
{
    public int Read(string name, long offset, byte[] buffer, int count)
    {
        string path = PathOf(name);
        if (!File.Exists(path))
        {
            return 0;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        file.Position = offset;
        return file.ReadAtLeast(buffer.AsSpan(0, count), count, throwOnEndOfStream: false);
    }

    public void Write(string name, long offset, byte[] buffer, int count)
    {
        var options = new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.Write, BufferSize = 0 };
        if (!OperatingSystem.IsWindows())
        {
            // A job's file holds a patient's details, and a computer may have other users.
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new FileStream(PathOf(name), options);
        file.Position = offset;
        file.Write(buffer, 0, count);
        file.Flush(flushToDisk: true);
    }

    public void Delete(string name) => File.Delete(PathOf(name));

    public IGraphSource? OpenGraph(string name) =>
        new FileInfo(PathOf(name)) is { Exists: true } file ? new CardGraphSource(this, name, file.Length) : null;

    private string PathOf(string name) =>
        Directory.Exists(folder)
            ? Path.Combine(folder, name)
            : throw new DirectoryNotFoundException($"There is no folder {folder}.");
}
