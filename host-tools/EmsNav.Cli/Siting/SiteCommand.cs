using System.CommandLine;

namespace EmsNav.Cli.Siting;

/// <summary><c>emsnav site</c>: where to put the stations, by one of three models.</summary>
internal sealed class SiteCommand : Command
{
    public SiteCommand()
        : base("site", "Choose where to put the stations.\n"
            + "Example: emsnav site mclp --demand demand.csv --graph newport.blrn --sites 4 --within 480 -o plan")
    {
        Subcommands.Add(new ModelCommand(
            ModelKind.Mclp, "Maximal covering: the sites that reach the most demand in time.",
            "--demand demand.csv --graph newport.blrn --sites 4 --within 480 --must-reach 1200"));
        Subcommands.Add(new ModelCommand(
            ModelKind.Dsm, "Double standard: the ambulances that cover the most demand twice.",
            "--demand demand.csv --graph newport.blrn --sites 6 --within 480 --must-reach 1200 --share 0.9"));
        Subcommands.Add(new ModelCommand(
            ModelKind.Rbdsm, "Reliability-based double standard: the same, by the chance of arriving in time.",
            "--demand zones.csv --ratings ratings.csv --sites 6 --beta1 0.8 --beta2 0.7"));
    }
}
