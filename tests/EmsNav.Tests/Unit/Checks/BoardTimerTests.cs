using EmsNav.Conformance.Driving;
using EmsNav.Core.Graph;
using EmsNav.Metering.Steps;
using EmsNav.Simulator.Driving;
using EmsNav.Unit;
using EmsNav.Unit.Checks;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Unit.Checks;

public class BoardTimerTests
{
    [Fact]
    public void The_loop_that_measures_the_processor_costs_what_it_is_said_to()
    {
        long steps = MeteredContext.Firmware.Run(0, static _ => Meter.Measure(new BoardTimer(null, null).Churn).Steps);

        Assert.InRange(steps, BoardTimer.ChurnSteps * 0.99, BoardTimer.ChurnSteps * 1.01);
    }

    [Fact]
    public void The_figures_of_a_made_up_card_are_found_again_by_a_clock_that_moves_in_steps()
    {
        int[] figures = Measure(new TimedBoard(112_000_000));

        Assert.InRange(figures[BoardTimer.SectorMicroseconds], 580, 620);
        Assert.InRange(figures[BoardTimer.SeekMicroseconds], 1900, 2100);
        Assert.InRange(figures[BoardTimer.SeekMicrosecondsPerMegabyte], 330, 370);
    }

    [Theory]
    [InlineData(100_000, false)]
    [InlineData(5_000_000, true)]
    public void What_a_graph_is_too_small_to_show_is_left_unmeasured(long length, bool hasSectors)
    {
        int[] figures = Measure(new TimedBoard(length));

        Assert.Equal(hasSectors, figures[BoardTimer.SectorMicroseconds] > 0);
        Assert.Equal(0, figures[BoardTimer.SeekMicrosecondsPerMegabyte]);
    }

    [Fact]
    public void The_longest_pause_among_the_allocations_is_the_collection() =>
        Assert.Equal(380, Measure(new TimedBoard(100_000) { PausesAtLook = 1000 })[BoardTimer.CollectionMilliseconds]);

    private static int[] Measure(TimedBoard timed)
    {
        var board = new StandInBoard();
        var timer = new BoardTimer(new Devices(timed, board, board, board, board, new MemoryCard(), board, board, board), timed);
        for (int figure = 0; figure < BoardTimer.FigureCount; figure++)
        {
            timer.Measure(figure);
        }

        return timer.Figures;
    }

    /// <summary>A card that takes 0.6 ms a sector, 2 ms a seek and 0.35 ms a megabyte, and the clock that it holds up.</summary>
    private sealed class TimedBoard(long length) : IGraphSource, IClock
    {
        private double _milliseconds = 3;
        private long _position;
        private int _looks;

        /// <summary>Everything stops for 380 ms before the clock is read for this time.</summary>
        public int PausesAtLook { get; init; }
        public long Length => length;

        public long UptimeMilliseconds
        {
            get
            {
                _milliseconds += ++_looks == PausesAtLook ? 380 : 0;
                return (long)_milliseconds / 10 * 10;
            }
        }

        public void Read(long offset, byte[] buffer, int count)
        {
            Assert.InRange(offset, 0, length - count);
            long sought = offset >= _position ? offset - _position : offset;
            _milliseconds += (0.6 * count / 512) + (offset == _position ? 0 : 2 + (0.35 * sought / 1e6));
            _position = offset + count;
        }

        public int Crc32(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
