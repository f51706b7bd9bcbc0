namespace EmsNav.Unit.Screens.Map;

/// <summary>The order in which streets are drawn while the budget lasts. Each rank's pen is one thinner.</summary>
internal enum StreetRank
{
    Main,
    Public,
    Service,
}
