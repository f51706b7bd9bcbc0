using System;
using System.Device.I2s;
using System.Threading;
using EmsNav.Unit.Hardware;
using nanoFramework.Hardware.Esp32;

namespace EmsNav.Board.Sound;

/// <summary>Speech through I2S, fed by a thread of its own, and tones through the sounder.</summary>
/// <remarks>If I2S fails there is never any room, and so the unit sounds its tones in place of speech.</remarks>
internal sealed class Speaker : IBuzzer, ISpeaker
{
    private const int FeedMilliseconds = 20;

    private readonly Buzzer _buzzer = new();
    private readonly AutoResetEvent _hasSound = new(false);
    private readonly SoundQueue _queue;

    /// <summary>One for each amplifier. Both are kept, since the collection of either would stop the driver.</summary>
    private readonly I2sDevice[] _devices = new I2sDevice[2];
    private bool _isWorking;

    public Speaker()
    {
        try
        {
            // The two amplifiers share their word and data lines. A pin that has been given the clock keeps it.
            Configuration.SetPinFunction(Pins.SpeechWord, DeviceFunction.I2S1_WS);
            Configuration.SetPinFunction(Pins.SpeechData, DeviceFunction.I2S1_DATA_OUT);
            _devices[0] = Open(Pins.InnerSpeechClock);
            _devices[1] = Open(Pins.SpeechClock);
            _isWorking = true;
        }
        catch (Exception)
        {
            // There is no memory for the driver's buffers.
        }

        _queue = new SoundQueue(Environment.TickCount64);
        new Thread(Run) { Priority = ThreadPriority.Highest }.Start();
    }

    public int RoomBytes => _isWorking ? _queue.RoomBytes : 0;

    public void Play(short[] notes) => _buzzer.Play(notes);

    public void Write(byte[] sound, int count)
    {
        lock (_queue)
        {
            _queue.Add(sound, count);
        }

        _hasSound.Set();
    }

    public void Stop()
    {
        lock (_queue)
        {
            _queue.Clear();
        }
    }

    private static I2sDevice Open(int clockPin)
    {
        Configuration.SetPinFunction(clockPin, DeviceFunction.I2S1_BCK);
        return new I2sDevice(new I2sConnectionSettings(1)
        {
            Mode = I2sMode.Master | I2sMode.Tx,
            CommunicationFormat = I2sCommunicationFormat.I2S,
            SampleRate = SoundQueue.SamplesPerSecond,
            BitsPerSample = I2sBitsPerSample.Bit16,
            ChannelFormat = I2sChannelFormat.OnlyRight,
            BufferSize = SoundQueue.DriverBuffers * SoundQueue.BufferBytes,
        });
    }

    private void Run()
    {
        SoundSink sink = (sound, offset, count) => _devices[0].Write(new SpanByte(sound, offset, count));
        try
        {
            while (true)
            {
                _hasSound.WaitOne(_queue.IsEmpty ? Timeout.Infinite : FeedMilliseconds, false);
                lock (_queue)
                {
                    _queue.Feed(Environment.TickCount64, sink);
                }
            }
        }
        catch (Exception)
        {
            _isWorking = false;
        }
    }
}
