using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Maps;
using EmsNav.Fleet.Search;

namespace EmsNav.Tests.Fleet.Search;

public class GazetteerTests
{
    private static readonly Gazetteer Town = new(
        [
            new("", "", "12", "High Street", "NP20 1AA", "", At(0)),
            new("", "", "14a", "High Street", "NP20 1AA", "", At(20)),
            new("", "", "160", "High Street", "", "", At(300)),
            new("St Mary’s School", "school", "", "Mill Road", "NP20 2BB", "", At(900)),
            new("Tŷ Gwyn", "pub", "3", "Große Straße", "", "", At(1200)),
            new("Marsh", "village", "", "", "", "", At(500)),
            new("Hilltop", "village", "", "", "", "", At(9000)),
        ],
        [Street("High Street", 0), Street("High Street", 400), Street("High Street", 9000), Street("Mill Road", 900)],
        []);

    [Theory]
    [InlineData("12 high st", "12 High Street", true)]
    [InlineData("High Street, 14", "14a High Street", true)]
    [InlineData("hig", "High Street", true)]
    [InlineData("mill rd", "Mill Road", true)]
    [InlineData("saint marys", "St Mary’s School", true)]
    [InlineData("school mill", "St Mary’s School", true)]
    [InlineData("ty gwyn", "Tŷ Gwyn", true)]
    [InlineData("3 grosse strasse", "Tŷ Gwyn", true)]
    [InlineData("np202bb", "NP20 2BB", true)]
    [InlineData("NP20 1AA", "NP20 1AA", true)]
    [InlineData("12 np20 1aa", "12 High Street", true)]
    [InlineData("16 high street", "High Street", false)]
    [InlineData("12 hihg street", "12 High Street", false)]
    [InlineData("mil road marsch", "Mill Road", false)]
    public void The_best_match_comes_first(string typed, string title, bool isExact)
    {
        AddressMatch best = Town.Search(typed, At(0), limit: 5)[0];

        Assert.Equal((title, isExact), (best.Title, best.IsExact));
    }

    [Theory]
    [InlineData("")]
    [InlineData("%' --")]
    [InlineData("99")]
    [InlineData("high nowhere")]
    public void Nothing_is_offered_for_what_matches_nothing(string typed) => Assert.Empty(Town.Search(typed, At(0), limit: 5));

    [Fact]
    public void Streets_of_one_name_are_told_apart_by_their_village_and_the_nearer_comes_first()
    {
        Assert.Equal(["Hilltop", "Marsh"], Town.Search("high street", At(8000), limit: 2).Select(match => match.Detail));
        Assert.Equal("Marsh", Town.Search("high street marsh", At(8000), limit: 1)[0].Detail);
    }

    [Fact]
    public void A_position_has_the_nearest_address_if_one_is_near_enough()
    {
        Assert.Equal("14a High Street", Town.Near(At(15), metres: 30));
        Assert.Null(Town.Near(At(100), metres: 30));
    }

    private static Point At(int metresNorth) => new(51_000_000 + (metresNorth * 9), 0);

    private static Stroke Street(string name, int metresNorth) =>
        new(RoadType.LocalStreet, name, "", [At(metresNorth), At(metresNorth + 300)]);
}
