using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.RegularExpressions;
using EmsNav.Unit.Hardware;

namespace EmsNav.Peripherals.Receivers;

/// <summary>The unit's GPS port, fed by a real receiver in the background. One that is absent is tried each second.</summary>
public sealed partial class ReceiverPort : IGpsPort, IAsyncDisposable
{
    /// <summary>A few seconds of a slow receiver, and more than the greeting that gpsd gives even with no receiver.</summary>
    private const int MaxNoiseBytes = 2048;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly Pipe _pipe = new(new PipeOptions(useSynchronizationContext: false));
    private readonly CancellationTokenSource _stop = new();
    private readonly ReceiverSource _source;
    private readonly Action<string> _log;
    private readonly Task _listening;
    private string? _lastNews;

    /// <summary>What the line has sent since it was opened. Null once that has held a sentence.</summary>
    private string? _noise;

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

    [GeneratedRegex(@"\$[A-Z]{5},")]
    private static partial Regex SentenceStart();

    private async Task ListenAsync()
    {
        for (; ; await Task.Delay(RetryAfter, _stop.Token))
        {
            try
            {
                _noise = "";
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
        if (_noise is not null)
        {
            LookForSentence(_noise + Encoding.Latin1.GetString(bytes.Span));
        }

        await _pipe.Writer.WriteAsync(bytes, _stop.Token);
    }

    /// <summary>A port at the wrong speed is never silent, so without this nothing would say why there is no fix.</summary>
    private void LookForSentence(string heard)
    {
        _noise = SentenceStart().IsMatch(heard) ? null : heard[Math.Max(0, heard.Length - MaxNoiseBytes)..];
        if (_noise is null)
        {
            Tell($"The receiver at {_source.Name} is sending.");
        }
        else if (_noise.Length == MaxNoiseBytes)
        {
            Tell($"What comes from {_source.Name} is not NMEA. {_source.AdviceOnNoise}");
        }
    }

    private void Tell(string news)
    {
        if (news != _lastNews)
        {
            _log(_lastNews = news);
        }
    }
}
