using System.Diagnostics;
using EmsNav.Planning.Covering;

namespace EmsNav.Planning.Siting;

/// <summary>How hard to look.</summary>
/// <param name="TimeLimit">For each model solved.</param>
/// <param name="Seed">For the local search.</param>
/// <param name="IsExact">False for tabu search alone.</param>
public sealed record SolverEffort(TimeSpan TimeLimit, int Seed = 1, bool IsExact = true);

/// <summary>Why there is no plan.</summary>
/// <param name="Unreachable">The demand that no candidate reaches.</param>
/// <param name="Missed">The other demand that the nearest miss leaves out.</param>
/// <param name="MostOnce">If even every site together misses the share: what they cover.</param>
/// <param name="Fewest">The ambulances that would meet the standards, as far as any number can.</param>
public sealed record Infeasibility(DemandPoint[] Unreachable, DemandPoint[] Missed, double? MostOnce, Fewest Fewest);

/// <summary>A model's answer: a plan and its bound, or else an obstacle.</summary>
public sealed record Proposal(Model Model, Assessment? Plan, double Bound, bool IsOptimal, Infeasibility? Obstacle)
{
    /// <summary>What is kept from the solver for shortening the times, and for its running over.</summary>
    private const double Reserve = 0.07;

    /// <summary>The model must have no <see cref="Model.Misfit"/>.</summary>
    public static Proposal Of(SitingProblem study, Model model, SolverEffort effort)
    {
        var clock = Stopwatch.StartNew();
        CoverProblem problem = model.ProblemOf(study);
        TimeSpan Left() => effort.TimeLimit - clock.Elapsed is { Ticks: > 0 } left ? left : TimeSpan.Zero;
        Proposal Refusal(Infeasibility obstacle) => new(model, null, 0, false, obstacle);

        var everySite = new Assessment(study, model, problem.Most);
        if (everySite.OutOfReach.Length > 0 || !everySite.MeetsShare)
        {
            CoverProblem rest = everySite.MeetsShare ? problem : problem with { OnceWeight = 0 };
            return Refusal(new Infeasibility(
                everySite.OutOfReach, [], everySite.MeetsShare ? null : everySite.CoveredOnce,
                PlanSolver.FewestVehicles(rest, Left() + PlanSolver.Grace)));
        }

        Solution solution = PlanSolver.Solve(problem, Left() * (1 - Reserve), effort.Seed, effort.IsExact);
        if (solution.Fewest is Fewest fewest)
        {
            return Refusal(new Infeasibility([], new Assessment(study, model, solution.Plan).OutOfReach, null, fewest));
        }

        using var stop = new CancellationTokenSource(Left());
        var plan = new Assessment(study, model, TieBreak.Shorten(study, problem, solution.Plan, stop.Token));
        bool isOptimal = solution.IsOptimal || plan.Covered >= solution.Bound;
        return new Proposal(model, plan, isOptimal ? plan.Covered : solution.Bound, isOptimal, null);
    }
}
