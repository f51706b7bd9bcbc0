namespace EmsNav.Unit.Hardware;

/// <summary>
/// The serial port of the GPS receiver. Its buffer should hold 4,096 bytes, since nothing reads it during a search.
/// </summary>
public interface IGpsPort
{
    /// <summary>
    /// Moves waiting bytes into the start of the buffer and returns how many: 0 if none. Never blocks or throws.
    /// </summary>
    int Read(byte[] buffer);
}
