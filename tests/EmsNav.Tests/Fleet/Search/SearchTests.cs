using EmsNav.Files.Geometry;
using EmsNav.Fleet.Search;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Fleet.Search;

/// <summary>What callers say, on a made-up town that is compiled as any map is.</summary>
public class SearchTests
{
    /// <summary>Cells of 100 m. Mill Lane reaches Chepstow Road by a roundabout, and Bridge Road passes over it.</summary>
    private static readonly AsciiMap Town = new AsciiMap(
        """
        A-------B-------C
        D-------E-------F
                 G   m
          s  t  M    |
        a----b-------+-c   d---e                                               Z
          h  |u      |    f
           v i       n    g
        """, metresPerCell: 100)
        .Way("ABC", "highway=motorway", "oneway=yes", "ref=M4").Way("FED", "highway=motorway", "oneway=yes", "ref=M4")
        .Way("BG", "highway=motorway_link", "oneway=yes").Way("EG", "highway=motorway_link", "oneway=yes").Way("Gb")
        .Node('B', "highway=motorway_junction", "ref=28", "name=Park").Node('E', "highway=motorway_junction", "ref=28")
        .Way("abc", "name=Chepstow Road", "ref=B 4237").Way("bi", "name=High Street").Way("mn", "name=Bridge Road")
        .Way("cdfc", "junction=roundabout").Way("de", "name=Mill Lane").Way("fg", "name=Newport Road")
        .Node('s', "addr:housenumber=12", "addr:street=Chepstow Road", "addr:city=Newport", "addr:postcode=NP19 8EA")
        .Node('t', "addr:housenumber=2", "addr:street=Chepstow Road", "addr:postcode=NP19 1AB")
        .Node('u', "amenity=pub", "name=High St").Node('h', "amenity=pub", "name=Chepstow and High")
        .Node('v', "amenity=school", "name=St Mary's").Node('M', "place=suburb", "name=Maindee")
        .Node('Z', "place=village", "name=Nash").Node('e', "place=neighbourhood", "name=Mill Lane");

    private static readonly Gazetteer Places = Gazetteer.Of(new GraphFile(new TestGraph(Town).Bytes));

    [Theory]
    [InlineData("Flat 2, 12 Chepstow Road", "Flat 2|12 Chepstow Road")]
    [InlineData("flat 12 2 chepstow rd", "flat 12|2 Chepstow Road")]
    [InlineData("12 Chepstow Road Apt. 4B", "Apt. 4B|12 Chepstow Road")]
    [InlineData("Ground floor flat 12 Chepstow Road", "Ground floor flat|12 Chepstow Road")]
    [InlineData("outside 12 Chepstow Road", "outside|12 Chepstow Road")]
    [InlineData("Room 3, Rose House, 12 Chepstow Road", "Room 3, Rose House|12 Chepstow Road")]
    [InlineData("12 Chepstow Road, Maindee, Newport, NP19 8EA", "|12 Chepstow Road")]
    [InlineData("12 chepstow road maindee newport gwent np198ea", "|12 Chepstow Road")]
    [InlineData("2 Chepstow Road, Newport, Wales, UK", "|2 Chepstow Road")]
    [InlineData("12 Chepstow Road, MD", "|12 Chepstow Road")]
    [InlineData("St Mary's A&E", "A&E|St Mary's")]
    [InlineData("side entrance, 12 Chepstow Road", "side entrance|12 Chepstow Road")]
    [InlineData("High St", "|High Street")]
    [InlineData("saint marys, high street", "|St Mary's")]
    [InlineData("Chepstow and High", "|Chepstow and High")]
    [InlineData("M4 J28", "|M4 J28")]
    [InlineData("junction 28 of the m4", "|M4 J28")]
    [InlineData("m4 28", "|M4 J28")]
    [InlineData("Chepstow Road / High Street", "|Chepstow Road / High Street")]
    [InlineData("corner of chepstow rd and high st, Maindee", "|Chepstow Road / High Street")]
    [InlineData("high street j/w B4237", "|High Street / B4237")]
    [InlineData("Chepstow Road Mill Lane", "|Chepstow Road / Mill Lane")]

    // None of these may pass for what was asked.
    [InlineData("12 Chepstow Road, Nash", "|12 Chepstow Road?")]
    [InlineData("12 Chepstow Road, Cardiff", "|12 Chepstow Road?")]
    [InlineData("12 Chepstow Road East, Newport", "12 Chepstow Road East|12 Chepstow Road?")]
    [InlineData("12 Chepstow Road NP19 1AB", "|12 Chepstow Road?")]
    [InlineData("12a Chepstow Road", "|12 Chepstow Road?")]
    [InlineData("7/12 Chepstow Road", "7|12 Chepstow Road?")]
    [InlineData("1 Chepstow Road", "1|Chepstow Road?")]
    [InlineData("12 Newport Road", "12|Newport Road?")]
    [InlineData("Flat 14, Oak Court, Mill Lane, Maindee", "Flat 14, Oak Court|Mill Lane?")]
    [InlineData("5 Unmapped Way, NP19 8EA", "5 Unmapped Way|NP19 8EA?")]
    [InlineData("2 Mill Lane, Chepstow Road", "2|Mill Lane?")]
    [InlineData("M4 J28-29", "M4 J28-29|M4 J28?")]
    [InlineData("Malpas Road, Newport, NP19 8EA", "Malpas Road|NP19 8EA?")]
    [InlineData("M4 junction 99", "|M4?")]
    [InlineData("Chepstow Road / Bridge Road", "Chepstow Road|Bridge Road?")]
    public void The_best_match_has_what_the_map_lacks_ahead_of_it_and_says_if_it_is_in_doubt(string typed, string expected)
    {
        AddressMatch best = Places.Search(typed, Town['a'], limit: 5)[0];

        Assert.Equal(expected, $"{best.Prefix}|{best.Title}{(best.IsExact ? "" : "?")}");
    }

    [Fact]
    public void Two_streets_that_never_meet_are_no_exact_match_though_a_district_is_named_after_one()
    {
        AsciiMap map = new AsciiMap(
            """
            a---b---c
              S |
            d---e---f
            """, metresPerCell: 100)
            .Way("abc", "name=Stow Hill").Way("be").Way("def", "name=Friars Road").Node('S', "place=suburb", "name=Stow Hill");
        var places = Gazetteer.Of(new GraphFile(new TestGraph(map).Bytes));

        Assert.False(places.Search("Friars Road / Stow Hill", map['a'], limit: 1)[0].IsExact);
        Assert.True(places.Search("Friars Road, Stow Hill", map['a'], limit: 1)[0].IsExact);
    }

    [Theory]
    [InlineData("M4 J28 eastbound", 'B')]
    [InlineData("M4 westbound junction 28", 'E')]
    [InlineData("High Street & Chepstow Road", 'b')]
    [InlineData("Mill Lane at Newport Road", 'f')]
    public void A_junction_is_found_where_it_is(string typed, char node) => Assert.InRange(MetresOff(typed, Town[node]), 0, 2);

    [Theory]
    [InlineData("51.588,-2.95", 51.588, -2.95)]
    [InlineData("(51.588, −2.95)", 51.588, -2.95)]
    [InlineData("51,588 -2,95", 51.588, -2.95)]
    [InlineData("-2.95 51.588", 51.588, -2.95)]
    [InlineData("lng: -2.95 lat: 51.588", 51.588, -2.95)]
    [InlineData("51.588n 2.95w", 51.588, -2.95)]
    [InlineData("51°35'16.8\"N, 2°57'00.0\"W", 51.588, -2.95)]
    [InlineData("N51 35.28 W002 57", 51.588, -2.95)]
    [InlineData("51° 35.28' -2° 57'", 51.588, -2.95)]
    [InlineData("geo:51.588,-2.95;u=10", 51.588, -2.95)]
    [InlineData("https://maps.example/place/x/@51.588,-2.95,17z", 51.588, -2.95)]
    [InlineData("33.8688 S 151.2093 E", -33.8688, 151.2093)]

    // The first three codes and their places are from the test data of Open Location Code.
    [InlineData("9C3W9QCJ+2VX", 51.3701125, -1.217765625)]
    [InlineData("4vcppqgp+q9", -41.2730625, 174.7859375)]
    [InlineData("7FG49Q00+", 20.375, 2.775)]
    [InlineData("H3Q2+62", 51.5880625, -2.9499375)]
    [InlineData("FXXX+XX Maindee", 51.4999375, -3.0000625)]
    public void A_position_is_read_in_each_usual_form(string typed, double latitude, double longitude) =>
        Assert.InRange(MetresOff(typed, CoordinateText.PointOf(latitude, longitude).Value), 0, 0.5);

    [Fact]
    public void A_grid_reference_is_the_same_in_letters_and_in_figures()
    {
        Assert.Equal("grid reference", Places.Search("ST 307 785", Town['a'], limit: 1)[0].Kind);
        Assert.Equal(CoordinateText.BritishReference("330680, 178470"), CoordinateText.BritishReference("st3068078470"));
    }

    [Fact]
    public void No_text_upsets_the_search()
    {
        string[] pieces =
            ["12", "flat", "M4", "J", "28", "/", ",", "+", "N", "°", "-", ".", "high", "st", "and", "٣", "H3Q2", "99999"];
        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
        {
            string typed = string.Concat(random.GetItems(pieces, random.Next(25)).Select(piece => piece + " "[..random.Next(2)]));
            Assert.All(Places.Search(typed, Town['a'], limit: 3), match => Assert.InRange(match.Lat, -90, 90));
        }
    }

    [SkippableFact]
    public void Newports_house_junctions_and_street_come_first()
    {
        var newport = Gazetteer.Of(new GraphFile(TestGraph.OfRealMap("newport.osm.pbf").Bytes));
        string[] typed =
        [
            "Flat 2, 12 Chepstow Road", "12 Chepstow Road, Maindee, Newport, NP19 8EA", "Chepstow Road / Somerton Road", "M4 J28",
            "M4 junction 28", "High St",
        ];

        Assert.Equal(
            ["12 Chepstow Road", "12 Chepstow Road", "Chepstow Road / Somerton Road", "M4 J28", "M4 J28", "High Street"],
            typed.Select(text => newport.Search(text, new Point(51_580_000, -3_000_000), 1)[0]).Where(best => best.IsExact)
                .Select(best => best.Title));
    }

    private static double MetresOff(string typed, Point place)
    {
        AddressMatch best = Places.Search(typed, Town['a'], limit: 1)[0];
        return Sphere.Metres(place, CoordinateText.PointOf(best.Lat, best.Lon).Value);
    }
}
