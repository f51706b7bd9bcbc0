using EmsNav.Core.Graph;

namespace EmsNav.Unit.Hardware;

/// <summary>
/// The files in the root of the SD card. Any member may throw any exception when the card is absent, full or failing.
/// </summary>
/// <remarks>
/// On the board only closing a file commits it, and a rename cannot replace a file. So each call opens, works and closes,
/// and nothing is renamed. A power cut during a write may spoil the 512-byte sectors that it touches, and no others.
/// After a failure, the next call should try to mount the card again.
/// </remarks>
public interface ICard
{
    /// <summary>
    /// Reads into the start of the buffer. Returns fewer bytes only at the file's end, and 0 if there is no such file.
    /// </summary>
    int Read(string name, long offset, byte[] buffer, int count);

    /// <summary>
    /// Writes the start of the buffer into a file, creating it if need be and keeping its other bytes, then closes it.
    /// An offset past the end extends the file; what fills the gap is unspecified.
    /// </summary>
    void Write(string name, long offset, byte[] buffer, int count);

    /// <summary>Removes a file if it exists.</summary>
    void Delete(string name);

    /// <summary>
    /// Opens a file for reading and keeps it open until the next is opened. Returns null if there is no such file.
    /// </summary>
    IGraphSource? OpenGraph(string name);
}
