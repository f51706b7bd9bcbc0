namespace EmsNav.Unit.Checks;

/// <summary>The self-test's pages, in the order that the buttons go through them.</summary>
internal enum SelfTestPage
{
    Routes,
    Colours,
    Sound,
    Board,
}
