using System.IO.Compression;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Timing;
using EmsNav.Files.Input;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Speeds;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Learning.Speeds;

public sealed class SpeedTests : IDisposable
{
    /// <summary>A column and a row are each 100 m.</summary>
    private const string Streets = """
        a-m-b---c---d
        e---f   |   |
            g---h---i
        """;

    private static readonly TestMap Town = new(Drawn(Streets, "ambcd", "aefb", "fghi", "id", "ch"));

    private readonly TempFolder _folder = new();
    private readonly SpeedRecords _records = new(Town.Links.Count);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_papers_metrics_are_harmonic_means_that_fall_back_on_each_other()
    {
        (int link, int beside, int far) = (Town.Link("bc"), Town.Link("cb"), Town.Link("hi"));
        _records.Add(link, TestMap.Passes(8, 1, 5));
        _records.Add(link, TestMap.Passes(8, 1, 20));
        _records.Add(link, new SlotSums(8, 0, 0, 0, 2, (1 / 4f) + (1 / 12f)));
        _records.Add(link, new SlotSums(24 + 8, 0, 0, 0, 1, 1 / 6f));
        _records.Add(link, new SlotSums(48 + 8, 0, 0, 0, 1, 1 / 2f));
        var metrics = new PaperMetrics(Town.Links, _records, Profile.Default);

        Assert.Equal(400 / 8.0, metrics.Five(link, 8), 0.1);
        Assert.Equal(400 / 6.0, metrics.Five(beside, 8), 0.1);
        Assert.Equal(400 / 4.0, metrics.Three(beside, 8), 0.1);
        Assert.Equal(400 / 4.0, metrics.Five(link, 72 + 8), 0.1);
        Assert.Equal((400 / (14 * 0.44704)) + 2.5, metrics.Five(link, Week.Hours + 8), 0.1);
        Assert.Equal(Town.Links.SecondsByType(far, new RoadSpeeds(), 2.5), metrics.Five(far, 8));
    }

    [Theory]
    [InlineData(1, 1.1, 1.3)]
    [InlineData(30, 7.5, 8.1)]
    public void One_slow_pass_does_not_define_a_road_but_many_do(int passes, double least, double most)
    {
        int link = Town.Link("bc"), other = Town.Link("hi");
        double prior = Town.Links.ModelSeconds(link, Profile.Default);
        _records.Add(link, TestMap.Passes(8, passes, 400 / (8 * prior)));

        var model = new SpeedModel(Town.Links, _records, Profile.Default);

        Assert.InRange(model.Seconds(link, 8) / prior, least, most);
        Assert.InRange(model.Seconds(link, 3) / prior, 1, 1.7);
        Assert.InRange(model.Seconds(other, 8) / Town.Links.ModelSeconds(other, Profile.Default), 0.99, 1.05);
    }

    [Fact]
    public void An_erratic_link_has_a_wider_spread_than_a_steady_one_of_the_same_mean()
    {
        _records.Add(Town.Link("bc"), TestMap.Passes(8, 40, 8));
        _records.Add(Town.Link("cb"), TestMap.Passes(8, 20, 5).Plus(TestMap.Passes(8, 20, 20)));

        var model = new SpeedModel(Town.Links, _records, Profile.Default);

        Assert.InRange(model.Spread(Town.Link("bc")), 0.1, 0.2);
        Assert.Equal(0.6, model.Spread(Town.Link("cb")), 0.05);
    }

    [Theory]
    [InlineData("AEU", 0, 8)]
    [InlineData("FRU", 0, Week.Hours + 8)]
    [InlineData("AEU", 34, (6 * 24) + 9)]
    public void Passes_are_filed_by_vehicle_and_local_hour_with_summer_time(string vehicle, int days, int slot)
    {
        SpeedRecords records = Town.Learn(
            [(vehicle, Town.Drive("abcd", 10, Track.MondayMs + (((days * 24) + 8) * Track.HourMs)).Fixes())]).Records();

        SlotSums sums = Assert.Single(records.Of(Town.Link("bc")));
        Assert.Equal((slot, 1, 0.1), (sums.Slot, sums.Passes, Math.Round(sums.Paces, 3)));
    }

    [Fact]
    public void Speeds_survive_a_map_that_is_split_and_redrawn_and_wait_for_a_road_that_is_gone()
    {
        // The top street lies 10 m further south, and has a new side road half way from b to c.
        var newer = new TestMap(new AsciiMap($"\na{"b",40}{"x",20}{"c",20}\n\n\n\n{"y",61}", metresPerCell: 10)
            .Way("ab").Way("bxc", "highway=primary").Way("xy"));
        _records.Add(Town.Link("bc"), TestMap.Passes(8, 10, 5));
        _records.Add(Town.Link("hi"), TestMap.Passes(9, 3, 7));
        TestMap.FileOf(_records).Write(_folder.PathOf("old"), Town.Links);

        var moved = SpeedFile.Read(_folder.PathOf("old"), newer.Links);
        moved.Write(_folder.PathOf("new"), newer.Links);
        var back = SpeedFile.Read(_folder.PathOf("new"), Town.Links);

        Assert.Equal([newer.Link("bx"), newer.Link("xc")], moved.Records.Links.ToHashSet());
        Assert.Equal(10, moved.Records.Of(newer.Link("xc")).Single().Passes, 0.5);
        Assert.Equal(10, back.Records.Of(Town.Link("bc")).Single().Passes, 0.5);
        Assert.Equal(_records.Of(Town.Link("hi")), back.Records.Of(Town.Link("hi")));
    }

    [Fact]
    public void Any_damage_to_a_speed_file_is_refused_or_changes_nothing()
    {
        string path = _folder.PathOf("speeds");
        _records.Add(Town.Link("bc"), TestMap.Passes(8, 10, 5));
        TestMap.FileOf(_records).Write(path, Town.Links);
        byte[] sound = File.ReadAllBytes(path);
        for (int at = 0; at < sound.Length; at++)
        {
            foreach (byte[] damaged in (byte[][])[sound[..at], [.. sound[..at], (byte)(sound[at] ^ 16), .. sound[(at + 1)..]]])
            {
                File.WriteAllBytes(path, damaged);
                Exception error = Record.Exception(() =>
                    Assert.Equal(_records.Of(Town.Link("bc")), SpeedFile.Read(path, Town.Links).Records.Of(Town.Link("bc"))));
                Assert.True(error is null or InputException, $"byte {at}: {error}");
            }
        }
    }

    [Fact]
    public void Seeded_damage_under_a_right_checksum_is_refused_or_gives_usable_sums()
    {
        string path = _folder.PathOf("speeds");
        _records.Add(Town.Link("bc"), TestMap.Passes(8, 10, 5));
        TestMap.FileOf(_records).Write(path, Town.Links);
        byte[] sound = File.ReadAllBytes(path);
        using var content = new MemoryStream();
        new GZipStream(new MemoryStream(sound[8..]), CompressionMode.Decompress).CopyTo(content);
        int refused = 0, read = 0;
        Damage.Check(500, random =>
        {
            byte[] damaged = content.ToArray();
            Damage.Apply(random, damaged, 3);
            File.WriteAllBytes(path, [.. sound[..8], .. Packing.Gzip(damaged)]);
            try
            {
                SpeedFile speeds = SpeedFile.Read(path, Town.Links);
                Assert.True(double.IsFinite(speeds.Eta.Factor));
                Assert.All(speeds.Records.Links.SelectMany(speeds.Records.Of), sums => Assert.InRange(sums.Paces, 0, 1e16));
                read++;
            }
            catch (InputException)
            {
                refused++;
            }
        });

        Assert.True(refused > 50 && read > 50);
    }

    private static AsciiMap Drawn(string drawing, params string[] ways) =>
        ways.Aggregate(new AsciiMap(drawing, metresPerCell: 100), (map, way) => map.Way(way));
}
