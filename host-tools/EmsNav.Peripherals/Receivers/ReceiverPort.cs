using System.Buffers;
using System.IO.Pipelines;
using EmsNav.Unit.Hardware;

namespace EmsNav.Peripherals.Receivers;

/// <summary>The unit's GPS port, fed by a real receiver in the background. One that is absent is tried each second.</summary>
public sealed class ReceiverPort : IGpsPort, IAsyncDisposable
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly Pipe _pipe = new(new PipeOptions(useSynchronizationContext: false));
    private readonly CancellationTokenSource _stop = new();
    private readonly ReceiverSource _source;
    private readonly Action<string> _log;
    private readonly Task _listening;
    private string? _lastNews;

    /// <summary>Starts to listen. The log is told when the receiver is first heard, and why it is lost.</summary>
    public ReceiverPort(ReceiverSource source, Action<string> log)
    {
        _source = source;
        _log = log;
        _listening = Task.Run(ListenAsync);
    }

    public int Read(byte[] buffer)
    {
        if (!_pipe.Reader.TryRead(out ReadResult waiting))
        {
            return 0;
        }

        int count = (int)Math.Min(buffer.Length, waiting.Buffer.Length);
        waiting.Buffer.Slice(0, count).CopyTo(buffer);
        _pipe.Reader.AdvanceTo(waiting.Buffer.GetPosition(count));
        return count;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _listening.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task ListenAsync()
    {
        for (; ; await Task.Delay(RetryAfter, _stop.Token))
        {
            try
            {
                await _source.ListenAsync(TakeAsync, _stop.Token);
            }
            catch (Exception error) when (!_stop.IsCancellationRequested)
            {
                // A port that is pulled out throws one of many kinds of exception, by the platform and the moment.
                Tell($"No receiver at {_source.Name}: {error.GetBaseException().Message.TrimEnd('.')}. Still trying.");
            }
        }
    }

    private async Task TakeAsync(ReadOnlyMemory<byte> bytes)
    {
        // gpsd greets a client whether or not it has a receiver.
        if (bytes.Span.IndexOf("$G"u8) >= 0)
        {
            Tell($"The receiver at {_source.Name} is sending.");
        }

        await _pipe.Writer.WriteAsync(bytes, _stop.Token);
    }

    private void Tell(string news)
    {
        if (news != _lastNews)
        {
            _log(_lastNews = news);
        }
    }
}
