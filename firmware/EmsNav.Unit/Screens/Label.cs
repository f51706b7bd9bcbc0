using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens;

/// <summary>
/// Text fitted to a box: medium letters if they fit, else small ones, wrapped, and cut with an ellipsis at the last.
/// </summary>
/// <param name="painter">Measures and draws it.</param>
/// <param name="capacity">More characters than the box can show.</param>
/// <param name="width">The box's width.</param>
/// <param name="height">The box's height. Under 26 pixels it takes only small letters.</param>
internal sealed class Label(Painter painter, int capacity, int width, int height)
{
    private const int MediumPitch = 26;
    private const int SmallPitch = 17;
    private const int MediumCapitals = 17;
    private const int SmallCapitals = 12;
    private const int EllipsisPixels = 14;
    private const int CharacterSteps = 40;
    private const int MeasureSteps = 270;
    private const int LineSteps = 520;
    private const int ReserveStepsPerCharacter = 110;

    /// <summary>
    /// For a caller that writes the characters itself, and then calls <see cref="Fit"/>. One spare, for the ellipsis.
    /// </summary>
    public readonly char[] Text = new char[capacity + 1];

    // For each line: its start, its length and its width.
    private readonly int[] _lines = new int[3 * (height / SmallPitch)];
    private int _lineCount;
    private bool _isMedium;
    private object? _source;

    /// <summary>Keeps to small letters, for labels that must match their neighbours.</summary>
    public bool IsSmall { get; set; }

    public int FirstLineWidth => _lines[2];

    /// <summary>
    /// Takes a string, unless it is the one that it has. If the frame's budget is spent, it stays empty until the next.
    /// </summary>
    public void Set(string? source)
    {
        if ((object?)source == _source)
        {
            return;
        }

        _source = null;
        _lineCount = 0;
        if (source == null || painter.Budget.Left < capacity * ReserveStepsPerCharacter)
        {
            return;
        }

        // One copy for each new text: the interpreter walks the whole string for every index.
        _source = source;
        char[] text = Text, characters = source.ToCharArray();
        int whole = characters.Length, length = whole < capacity ? whole : capacity;
        for (int i = 0; i < length; i++)
        {
            // The interpreter ends a string at a zero, and no font has half of a surrogate pair.
            char character = characters[i];
            text[i] = character < ' ' ? ' ' : character >= '\uD800' && character <= '\uDFFF' ? '\uFFFD' : character;
        }

        if (whole > length)
        {
            text[length - 1] = '…';
        }

        painter.Budget.Left -= (length * CharacterSteps) + (whole * 2);
        Fit(length);
    }

    /// <summary>Lays out so many characters of <see cref="Text"/>.</summary>
    public void Fit(int length)
    {
        if (!FitMedium(length))
        {
            Wrap(false, length);
        }
    }

    /// <summary>Lays them out only if medium letters show them all with no word broken.</summary>
    public bool FitMedium(int length) => !IsSmall && height >= MediumPitch && Wrap(true, length);

    /// <summary>Draws it in the box whose top left is given: midway down, and at the left or centred.</summary>
    public void Draw(int x, int y, bool isCentred, int colour)
    {
        int[] lines = _lines;
        int pitch = _isMedium ? MediumPitch : SmallPitch;
        int baseline = y + ((height - (_lineCount * pitch) + pitch + (_isMedium ? MediumCapitals : SmallCapitals)) / 2);
        for (int at = 0; at < _lineCount * 3; at += 3, baseline += pitch)
        {
            painter.Write(_isMedium ? Typeface.Medium : Typeface.Small, Text, lines[at], lines[at + 1],
                isCentred ? x + ((width - lines[at + 2]) / 2) : x, baseline, colour);
        }
    }

    private bool Wrap(bool isMedium, int length)
    {
        char[] text = Text;
        int maxLines = height / (isMedium ? MediumPitch : SmallPitch);
        _isMedium = isMedium;
        _lineCount = 0;
        for (int start = 0; start < length;)
        {
            if (text[start] == ' ')
            {
                painter.Budget.Left -= 30;
                start++;
                continue;
            }

            int count = length - start;
            int pixels = Measure(start, count);
            bool isCut = pixels > width && _lineCount == maxLines - 1;
            if (isCut && isMedium)
            {
                return false;
            }

            if (pixels > width)
            {
                count = Shorten(start, count, pixels, isCut ? width - EllipsisPixels : width);
                if (isCut)
                {
                    text[start + count++] = '…';
                    length = start + count;
                }
                else
                {
                    int words = WholeWords(start, count);
                    if (words == 0 && isMedium)
                    {
                        return false;
                    }

                    count = words == 0 ? count : words;
                }

                pixels = Measure(start, count);
            }

            painter.Budget.Left -= LineSteps;
            int at = 3 * _lineCount++;
            _lines[at] = start;
            _lines[at + 1] = count;
            _lines[at + 2] = pixels;
            start += count;
        }

        return true;
    }

    /// <summary>About the most characters that fit: a guess in proportion, corrected until they do.</summary>
    private int Shorten(int start, int count, int pixels, int room)
    {
        int generous = room + (room / 8);
        for (count = pixels > generous ? count * generous / pixels : count; count > 1;)
        {
            pixels = Measure(start, count);
            if (pixels <= room)
            {
                return count;
            }

            count = count * room / pixels;
        }

        return 1;
    }

    /// <summary>How many of those characters come before the last break between words; 0 if there is none.</summary>
    private int WholeWords(int start, int count)
    {
        char[] text = Text;
        int end = start + count;
        while (end > start && text[end] != ' ' && text[end - 1] != '-')
        {
            end--;
        }

        painter.Budget.Left -= (start + count - end) * 24;
        return end - start;
    }

    private int Measure(int start, int count)
    {
        painter.Budget.Left -= MeasureSteps;
        return painter.Canvas.MeasureText(_isMedium ? Typeface.Medium : Typeface.Small, Text, start, count);
    }
}
