using System.CommandLine;
using System.Diagnostics;
using EmsNav.Files.Input;
using EmsNav.Planning.Siting;
using EmsNav.Planning.Siting.Reports;

namespace EmsNav.Cli.Siting;

internal enum ModelKind
{
    Mclp,
    Dsm,
    Rbdsm,
}

/// <summary><c>emsnav site mclp</c>, <c>dsm</c> or <c>rbdsm</c>.</summary>
internal sealed class ModelCommand : Command
{
    /// <summary>The paper's levels and share (Koç and Bostancıoğlu, 2011).</summary>
    private const double Beta1 = 0.8, Beta2 = 0.7, Share = 0.75;
    private const double TimeLimitSeconds = 60;
    private const double MaxTime = 1e12;

    private readonly ModelKind _kind;
    private readonly StudyOptions _study;
    private readonly Option<double?> _sites;
    private readonly Option<double?> _within = Numbers.One(
        "--within", "SECONDS", "The target response time; with --costs, in the table's unit.", 0.001, MaxTime);
    private readonly Option<double?> _mustReach = Numbers.One(
        "--must-reach", "SECONDS", "A longer time within which all demand must be reached.", 0, MaxTime);
    private readonly Option<double?> _share = Numbers.One(
        "--share", "SHARE", $"α: the share of the demand that must be covered once. Default: {Share}.", 0, 1);
    private readonly Option<double?> _perSite = Numbers.One(
        "--per-site", "N", "The most ambulances at a site that has no capacity of its own. Default: 1.",
        1, SitingProblem.MaxVehicles,
        true);
    private readonly Option<double?> _beta1 = Numbers.One(
        "--beta1", "CHANCE", $"β₁: the chance of arriving in time at which demand is covered. Default: {Beta1}.", 0.001, 1);
    private readonly Option<double?> _beta2 = Numbers.One(
        "--beta2", "CHANCE", $"β₂: the lower chance that all demand must have, or 0 for none. Default: {Beta2}.", 0, 1);
    private readonly Option<double[]?> _sweepSites = Numbers.Several(
        "--sweep-sites", "2-8", "Solve for these numbers too, to see what each one more buys.",
        1, SitingProblem.MaxVehicles, true);
    private readonly Option<double[]?> _sweepBeta1 = Numbers.Several(
        "--sweep-beta1", "0.8,0.85,0.9", "Solve at these too, and name the highest that keeps the cover.", 0.001, 1, false);
    private readonly Option<bool> _tabu = new("--tabu") { Description = "Use tabu search alone, for a case too large to prove." };
    private readonly Option<double?> _timeLimit = Numbers.One(
        "--time-limit", "SECONDS", $"For solving, and for each step of a sweep. Default: {TimeLimitSeconds}.", 0.01, 1e6);
    private readonly Option<int?> _seed = new("--seed")
    {
        Description = "For the search and the draws. Default: 1.",
        HelpName = "N",
    };
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = $"A folder for {PlanFiles.Names}.",
        HelpName = "DIR",
    };

    public ModelCommand(ModelKind kind, string description, string example)
        : base(kind.ToString().ToLowerInvariant(),
            $"{description}\nExample: emsnav site {kind.ToString().ToLowerInvariant()} {example}")
    {
        _kind = kind;
        _sites = Numbers.One(
            "--sites", "P", kind == ModelKind.Mclp ? "How many sites to choose." : "How many ambulances to place.", 1,
            SitingProblem.MaxVehicles, true);
        (_sites.Required, _within.Required) = (true, kind != ModelKind.Rbdsm);
        Option[] own = kind switch
        {
            ModelKind.Mclp => [_mustReach],
            ModelKind.Dsm => [_mustReach, _share, _perSite, _tabu],
            _ => [_beta1, _beta2, _share, _perSite, _tabu, _sweepBeta1],
        };
        Array.ForEach([_sites, _within, .. own, _sweepSites, _timeLimit, _seed, _output], Options.Add);
        _study = new StudyOptions(this, isByChance: kind == ModelKind.Rbdsm, _within);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var terminal = new Terminal(parsed);
        string? folder = parsed.GetValue(_output);
        foreach (string name in folder == null ? [] : PlanFiles.All)
        {
            Overwriting.Refuse(Path.Combine(folder!, name), _study.Files(parsed));
        }

        Model model = ModelOf(parsed);
        var effort = new SolverEffort(
            TimeSpan.FromSeconds(parsed.GetValue(_timeLimit) ?? TimeLimitSeconds), parsed.GetValue(_seed) ?? 1,
            !parsed.GetValue(_tabu));
        List<string> warnings = [];
        void Warn(string warning)
        {
            warnings.Add(warning);
            terminal.Errors.WriteLine($"warning: {warning}");
        }

        var clock = Stopwatch.StartNew();
        (SitingProblem study, GraphTimes? graph) = _study.Read(parsed, effort.Seed, Warn);
        terminal.Errors.WriteLine(
            $"Timed {SitingText.Count(study.Sites.Length, "site")} to {SitingText.Count(study.Demand.Length, "demand point")} "
            + $"in {clock.Elapsed.TotalSeconds:0.0} s. Solving, for at most {effort.TimeLimit.TotalSeconds} s.");

        Model[] bySites = [.. parsed.GetValue(_sweepSites)?.Select(sites => model with { Vehicles = (int)sites }) ?? []];
        Model[] byBeta1 = [.. parsed.GetValue(_sweepBeta1)?.Select(beta1 => model with { Near = beta1 }) ?? []];
        if (model.Misfit(study) is string misfit)
        {
            throw new InputException(misfit);
        }

        foreach (string doubt in Doubts(study, model, bySites))
        {
            Warn(doubt);
        }

        var proposal = Proposal.Of(study, model, effort);
        Proposal[] Swept(Model[] models) =>
            [.. models.Where(each => each.Misfit(study) == null)
                .Select(each => each == model ? proposal : Proposal.Of(study, each, effort))];
        var findings = new Findings(study, proposal, graph)
        {
            TargetTime = parsed.GetValue(_within),
            Warnings = warnings,
            BySites = Swept(bySites),
            ByBeta1 = Swept(byBeta1),
        };
        return Report(terminal, findings, folder);
    }

    /// <summary>What can be solved as it is asked, but was probably not meant.</summary>
    private static IEnumerable<string> Doubts(SitingProblem study, Model model, Model[] sweep) => ((string?[])
    [
        !(model.IsByChance ? model.Far > model.Near : model.Far < model.Near) ? null
            : model.IsByChance ? "--beta2, which all demand must meet, is stricter than --beta1."
            : "--must-reach, which all demand must meet, is stricter than --within.",
        study.Pairs.Any(pairs => pairs.Any(model.IsNear)) ? null
            : "no site covers any demand. With a graph, --within is in seconds, and includes the turn-out.",
        .. sweep.Select(step => step.Misfit(study) is string misfit ? $"the sweep leaves out {step.Vehicles}. {misfit}" : null),
    ]).OfType<string>();

    private Model ModelOf(ParseResult parsed)
    {
        int vehicles = (int)parsed.GetValue(_sites).GetValueOrDefault();
        Model model = _kind == ModelKind.Rbdsm
            ? new Model(vehicles, parsed.GetValue(_beta1) ?? Beta1,
                (parsed.GetValue(_beta2) ?? Beta2) is > 0 and double beta2 ? beta2 : null)
            : new Model(vehicles, parsed.GetValue(_within).GetValueOrDefault(), parsed.GetValue(_mustReach));
        return _kind == ModelKind.Mclp ? model : model with
        {
            IsDouble = true,
            IsByChance = _kind == ModelKind.Rbdsm,
            Share = parsed.GetValue(_share) ?? Share,
            PerSite = (int)(parsed.GetValue(_perSite) ?? 1),
        };
    }

    /// <summary>Prints before it writes, so that a folder that cannot be written loses no answer.</summary>
    private static int Report(Terminal terminal, Findings findings, string? folder)
    {
        var text = new PlanText(findings);
        Assessment? plan = findings.Proposal.Plan;
        if (terminal.Json)
        {
            terminal.WriteJson(PlanData.Of(findings));
        }
        else
        {
            terminal.Output.Write(plan == null ? "" : text.Verdict(plan) + terminal.Output.NewLine);
            TextTable[] ofPlan = plan == null ? [] : [text.Stations(plan), text.Scores(plan)];
            foreach (TextTable table in ofPlan.Concat(text.Sweeps()))
            {
                terminal.WriteTable(table.Headings, table.Rows);
            }

            terminal.Output.Write(text.Beta1Verdict() is string verdict ? verdict + terminal.Output.NewLine : "");
        }

        if (plan == null)
        {
            throw new InputException(text.Refusal(findings.Proposal.Obstacle!));
        }

        if (folder != null)
        {
            PlanFiles.Write(folder, findings, plan);
            terminal.Errors.WriteLine($"Wrote {PlanFiles.Names} in {folder}.");
        }

        return 0;
    }
}
