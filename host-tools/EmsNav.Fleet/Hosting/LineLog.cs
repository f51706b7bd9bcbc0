using Microsoft.Extensions.Logging;

namespace EmsNav.Fleet.Hosting;

/// <summary>Writes the server's warnings and errors to the command's own error stream, each with its time.</summary>
public sealed class LineLog(TextWriter writer, TimeProvider time) : ILoggerProvider, ILogger
{
    private readonly TextWriter _writer = TextWriter.Synchronized(writer);

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _writer.WriteLine($"{time.GetUtcNow():u} {formatter(state, exception)} {exception}".TrimEnd());

    public void Dispose() => _writer.Flush();
}
