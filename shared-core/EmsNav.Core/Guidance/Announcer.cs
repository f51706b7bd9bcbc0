using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Guidance;

/// <summary>Knows which instruction is next, which follows it closely, and when each is due. Allocates nothing.</summary>
internal sealed class Announcer
{
    /// <summary>Passed instructions are kept, since a fix can show that the vehicle is not as far on as was reckoned.</summary>
    private const int Capacity = 8;
    private const int Mask = Capacity - 1;

    /// <summary>
    /// An instruction stays up this far past its turn, so that an error of position does not take it down early.
    /// </summary>
    private const int PassedDecimetres = 100;

    /// <summary>About 40,000 steps, with the card's time.</summary>
    private const int LinksPerSlice = 44;

    private readonly InstructionCursor _cursor;
    private readonly Instruction[] _ring = new Instruction[Capacity];
    private int _count;
    private int _wanted;
    private int _next;
    private int _announced;

    /// <summary>
    /// A first instruction that is still far off is shown without waiting for the second to be read from the card.
    /// </summary>
    private bool _isNew;

    public Announcer(RoadGraph graph)
    {
        _cursor = new InstructionCursor(graph, withNewNames: false);
        for (int i = 0; i < Capacity; i++)
        {
            _ring[i] = new Instruction();
        }
    }

    /// <summary>The route's Depart. Valid only until the vehicle has passed other instructions.</summary>
    public Instruction Departure => _ring[0];

    /// <summary>The instruction ahead: never Depart.</summary>
    public Instruction Next => _ring[_next & Mask];

    /// <summary>The one after it, if it follows too closely for an announcement of its own to be in time.</summary>
    public Instruction? Then { get; private set; }
    public bool IsNextAnnounced => _announced >= _next;

    /// <summary>Whether an instruction is far enough off for its unpacking to have paused.</summary>
    public bool IsReading => _cursor.IsPaused;

    /// <summary>False while the first instruction is still being read, when <see cref="Next"/> means nothing.</summary>
    public bool HasNext => _count > _next;

    /// <summary>
    /// Allows one slice of unpacking until the next call, and spends it on any that paused. Without this nothing ever pauses.
    /// </summary>
    public void ReadOn()
    {
        _cursor.LinksAllowed = LinksPerSlice;
        if (_cursor.IsPaused)
        {
            Unpack(_wanted);
        }
    }

    public void Start(Route route)
    {
        _cursor.Start(route);
        _count = _wanted = 0;
        _announced = 0;
        _next = 1;
        Then = null;
        _isNew = true;
        Unpack(2);
    }

    /// <summary>Counts <see cref="Next"/> as announced.</summary>
    public void MarkAnnounced()
    {
        _announced = _next;
        Next.IsAwaited = true;
    }

    /// <summary>
    /// Moves to a distance along the route. Returns true, once for each instruction, when it comes within reach.
    /// </summary>
    public bool Update(int decimetres, int reachDecimetres, int thenDecimetres)
    {
        Instruction[] ring = _ring;
        if (_count == 2
            && (!_isNew || ring[1].RouteDecimetres - decimetres <= (reachDecimetres > thenDecimetres
                ? reachDecimetres
                : thenDecimetres)))
        {
            Unpack(3);
        }

        _isNew = false;
        while (_next > 1 && _next > _count - Capacity && decimetres < ring[(_next - 1) & Mask].EndDecimetres - PassedDecimetres)
        {
            GoTo(_next - 1);
        }

        while (_next + 1 < _count)
        {
            Instruction following = ring[(_next + 1) & Mask];
            int end = ring[_next & Mask].EndDecimetres;
            int between = following.RouteDecimetres - end;
            if (decimetres <= end + (between < 2 * PassedDecimetres ? between / 2 : PassedDecimetres))
            {
                Then = between <= thenDecimetres ? following : Then;
                break;
            }

            GoTo(_next + 1);
        }

        if (_announced >= _next || ring[_next & Mask].RouteDecimetres - decimetres > reachDecimetres)
        {
            return false;
        }

        MarkAnnounced();
        return true;
    }

    private void GoTo(int next)
    {
        _next = next;
        Then = null;
        Unpack(next + 2);
    }

    private void Unpack(int count)
    {
        _wanted = count > _wanted ? count : _wanted;
        while (_count < count && _cursor.MoveNext(_ring[_count & Mask]))
        {
            _count++;
        }
    }
}
