using EmsNav.Files.Tables;
using EmsNav.Planning.Covering;
using EmsNav.Planning.Siting;
using EmsNav.Planning.Siting.Inputs;
using EmsNav.Tests.Support;
using Xunit.Abstractions;

namespace EmsNav.Tests.Planning.Siting;

public class ModelTests(ITestOutputHelper output)
{
    /// <summary>Long enough never to be what ends a search here.</summary>
    private static readonly SolverEffort Ample = new(TimeSpan.FromMinutes(10));

    [Theory]
    [InlineData("mclp")]
    [InlineData("dsm")]
    [InlineData("rbdsm")]
    public void Each_model_equals_brute_force_and_so_does_the_least_number_that_would_do(string kind)
    {
        (int solved, int refused) = (0, 0);
        Seeded.Check(60, random =>
        {
            (SitingProblem study, Model model) = SmallCase(random, kind);
            var proposal = Proposal.Of(study, model, Ample);
            if (MadeUpStudy.BruteForce(study, model) is double best)
            {
                int[] plan = [.. study.Sites.Select(
                    site => proposal.Plan.Stations.Where(at => at.Site == site).Sum(at => at.Ambulances))];
                Assert.True(proposal.IsOptimal);
                Assert.Equal(best, proposal.Plan.Covered, 1e-9);
                Assert.Equal(best, MadeUpStudy.Value(study, model, plan).Value, 1e-9);
                Assert.Equal(model.Vehicles, plan.Sum());
                Assert.All(study.Sites.Zip(plan), at => Assert.InRange(
                    at.Second, at.First.IsFixed ? 1 : 0, model.IsDouble ? at.First.Capacity ?? model.PerSite : 1));
                solved++;
            }
            else if (proposal.Obstacle is { Unreachable: [], MostOnce: null, Fewest: var fewest })
            {
                Assert.Equal(fewest.Vehicles, fewest.Bound);
                Assert.NotNull(MadeUpStudy.BruteForce(study, model with { Vehicles = fewest.Vehicles }));
                Assert.Null(MadeUpStudy.BruteForce(study, model with { Vehicles = fewest.Vehicles - 1 }));
                refused++;
            }
            else
            {
                Assert.Null(proposal.Plan);
                Assert.Null(MadeUpStudy.Value(study, model, [.. study.Sites.Select(_ => 1)]));
            }
        });

        output.WriteLine($"{solved} solved, {refused} needed more vehicles");
        Assert.InRange(solved, 25, 57);
        Assert.InRange(refused, 3, 35);
    }

    /// <summary>The local search finds most small optima first, which would hide a fault in either of these.</summary>
    [Theory]
    [InlineData("mclp")]
    [InlineData("dsm")]
    public void The_integer_program_alone_equals_brute_force_and_the_relaxation_bounds_it(string kind) =>
        Seeded.Check(40, random =>
    {
        (SitingProblem study, Model model) = SmallCase(random, kind);
        CoverProblem problem = model.ProblemOf(study);
        if (MadeUpStudy.BruteForce(study, model) is double best)
        {
            ExactResult exact = IntegerProgram.MostCovered(problem, problem.Least, Ample.TimeLimit, CancellationToken.None);

            Assert.True(exact.IsProven);
            Assert.Equal(best, MadeUpStudy.Value(study, model, exact.Plan).Value, 1e-9);
            Assert.InRange(Relaxation.Of(problem, 0.9 * best, CancellationToken.None).Bound, best - 1e-9,
                study.TotalDemand + 1e-9);
        }
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Tabu_search_comes_within_one_percent_on_sixty_zones_with_six_ambulances(bool isByChance)
    {
        List<double> shares = [];
        Seeded.Check(6, random =>
        {
            SitingProblem study = MadeUpStudy.Of(random, 60, 60);
            Model model = (isByChance ? new Model(6, 0.92, 0.8) : new Model(6, 270, 450)) with
            {
                IsDouble = true,
                IsByChance = isByChance,
                Share = 0.75,
            };

            Proposal exact = Proposal.Of(study, model, Ample), tabu = Proposal.Of(study, model, Ample with { IsExact = false });

            Assert.True(exact.IsOptimal);
            Assert.InRange(tabu.Bound, exact.Plan.Covered - 1e-9, study.TotalDemand + 1e-9);
            Assert.True(tabu.Plan.MeetsShare && tabu.Plan.OutOfReach.Length == 0);
            shares.Add(tabu.Plan.Covered / exact.Plan.Covered);
        });

        output.WriteLine($"Tabu search reaches {shares.Min():P2} of the optimum at worst");
        Assert.InRange(shares.Min(), 0.99, 1 + 1e-9);
    }

    [Fact]
    public void A_seed_gives_the_same_search_every_time()
    {
        CoverProblem problem = new Model(12, 150, null).ProblemOf(MadeUpStudy.Of(new Random(1), 200, 300));
        static int[] After(int rounds, IPlanSearch search)
        {
            Array.ForEach(new int[rounds], _ => search.Round(CancellationToken.None));
            return search.Best;
        }

        Assert.Equal(After(3, new MemeticSearch(problem, 5)), After(3, new MemeticSearch(problem, 5)));
        Assert.Equal(After(3, new TabuSearch(problem with { Times = 2 }, 5)),
            After(3, new TabuSearch(problem with { Times = 2 }, 5)));
    }

    [Fact]
    public void A_crossover_is_no_worse_than_either_plan() => Seeded.Check(30, random =>
    {
        CoverMatrix cover = new Model(5, 130, null).ProblemOf(MadeUpStudy.Of(random, 20, 80)).Near;
        int[] Plan() => [.. Enumerable.Range(0, 20).OrderBy(_ => random.Next()).Select(rank => rank < 5 ? 1 : 0)];
        (int[] first, int[] second) = (Plan(), Plan());

        int[] child = Crossover.Of(cover, first, second, 0)[0];

        Assert.Equal(5, child.Sum());
        Assert.True(cover.Covered(child, 1) >= Math.Max(cover.Covered(first, 1), cover.Covered(second, 1)) - 1e-9);
    });

    [Fact]
    public void A_beam_that_is_wide_enough_to_drop_nothing_equals_brute_force() => Seeded.Check(30, random =>
    {
        SitingProblem study = MadeUpStudy.Of(random, 10, 150);
        CoverMatrix cover = Front.Ordered(new Model(3, 250, null).ProblemOf(study).Near, new SplitMix64(1));
        double[] prices = [.. cover.Weights.Select(weight => weight * random.NextDouble())];

        int[][] plans = BeamSearch.Search(cover, prices, 100 * random.NextDouble(), 5000, new SplitMix64(2),
            CancellationToken.None);

        foreach (int vehicles in (int[])[2, 3])
        {
            int[] sites = plans.Single(plan => plan.Length == vehicles);
            Assert.Equal(
                MadeUpStudy.BruteForce(study, new Model(vehicles, 250, null)).Value,
                cover.Covered([.. Enumerable.Range(0, 10).Select(site => sites.Contains(site) ? 1 : 0)], 1), 1e-9);
        }
    });

    /// <summary>By rounds and not by time, so that a slow machine gets the same plan.</summary>
    [SkippableFact]
    public void The_search_reaches_the_published_optimum_for_fifty_sites_in_Manhattan()
    {
        DemandPoint[] demand = DemandFile.Weighted(
            SharedData.Require("siting/manhattan-demand.csv"), new PlaceTable(TableStyle.Plain, NeedsPositions: false));
        SitingProblem study = CostFile.Read(
            SharedData.Require("siting/manhattan-costs.csv"), TableStyle.Plain, demand, all => all, 0, null);
        CoverProblem problem = new Model(50, 400, null).ProblemOf(study).WithoutOutdoneSites();
        var search = new MemeticSearch(problem, seed: 1);

        for (int round = 0; round < 60 && problem.StandingOf(search.Best).Covered < 1_153_640; round++)
        {
            search.Round(CancellationToken.None);
        }

        Assert.Equal(1_153_640, new Assessment(study, new Model(50, 400, null), search.Best).Covered);
    }

    [Fact]
    public void Of_plans_that_cover_everything_the_one_with_the_shortest_times_is_chosen()
    {
        SitingProblem study = MadeUpStudy.Of(new Random(3), 30, 50);

        var proposal = Proposal.Of(study, new Model(1, 5000, null), Ample);

        double least = study.Pairs.Min(pairs => pairs.Sum(pair => pair.Time * study.Demand[pair.Point].Weight));
        Assert.Equal(least, proposal.Plan.Stations.Single().TotalTime, 1e-6);
    }

    /// <summary>For these two the difference has a known distribution: the chance is 23/24.</summary>
    [Fact]
    public void Drawing_from_two_ratings_agrees_with_the_closed_form()
    {
        Triangle medium = RatingFile.DefaultScale["M"], high = RatingFile.DefaultScale["H"];

        Assert.Equal(23.0 / 24, Triangle.ChanceWithin(medium, high, seed: 1), 0.006);
        Assert.Equal(0.5, Triangle.ChanceWithin(high, high, seed: 1), 0.015);
        Assert.Equal(1, Triangle.ChanceWithin(new Triangle(4, 4, 4), new Triangle(4, 4, 4), seed: 1));
    }

    private static (SitingProblem Study, Model Model) SmallCase(Random random, string kind)
    {
        SitingProblem study = MadeUpStudy.Of(random, random.Next(6, 11), random.Next(8, 25));
        study.Sites[0] = study.Sites[0] with { IsFixed = random.Next(3) == 0 };
        study.Sites[1] = study.Sites[1] with { Capacity = random.Next(3) == 0 ? 3 : null };
        (int vehicles, bool hasFar) = (random.Next(1, 5), random.Next(4) > 0);
        Model model = kind == "rbdsm"
            ? new Model(vehicles, 0.8 + (0.1 * random.NextDouble()), hasFar ? 0.7 : null) { IsByChance = true }
            : new Model(vehicles, random.Next(250, 450), hasFar ? random.Next(450, 700) : null);
        return (study, kind == "mclp"
            ? model
            : model with { IsDouble = true, Share = 0.8 * random.NextDouble(), PerSite = random.Next(1, 3) });
    }
}
