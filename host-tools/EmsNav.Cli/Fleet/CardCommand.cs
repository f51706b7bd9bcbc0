using System.CommandLine;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using EmsNav.Cli.Wording;
using EmsNav.Core.Graph;
using EmsNav.Files.Input;
using EmsNav.Peripherals.Cards;
using EmsNav.Peripherals.Uplink;
using EmsNav.Roads.Graphs;
using EmsNav.Unit.Storage;

namespace EmsNav.Cli.Fleet;

/// <summary><c>emsnav card</c>: prepares a unit's SD card.</summary>
internal sealed class CardCommand : Command
{
    private readonly Argument<string> _graph = CommonOptions.Graph();
    private readonly Argument<string> _folder = new("folder")
    {
        Description = "The root of a FAT32 card, or a folder to copy there.",
    };

    private readonly Option<string> _unit = CommonOptions.File(
        "--unit", "The settings from 'emsnav enroll'. Default: keep any that are on the card.");

    private readonly Option<string> _ca = CommonOptions.File(
        "--ca", "The root certificate, in PEM, that an https server's must lead to. The unit has none of its own.");

    private readonly Option<bool> _discard = new("--discard-unsent")
    {
        Description = "Drop any records on the card that were never sent.",
    };

    private readonly Option<string> _language = WordingOptions.LanguageOption("Default: keep the card's.");
    private readonly Option<string> _voice = WordingOptions.VoiceOption("'none' removes the card's voice. Default: keep it.");

    public CardCommand()
        : base("card", "Prepare a unit's SD card.\nExample: emsnav card newport.blrn E:\\ --unit a101.txt")
    {
        Arguments.Add(_graph);
        Arguments.Add(_folder);
        Array.ForEach<Option>([_unit, _ca, _discard, _language, _voice], Options.Add);
        SetAction(Run);
    }

    /// <summary>The certificate alone, so that a private key in the same file never reaches a vehicle.</summary>
    private static byte[] ReadCertificate(string path)
    {
        using X509Certificate2 certificate = RootCertificate.Read(path);
        return Encoding.ASCII.GetBytes(certificate.ExportCertificatePem() + "\n");
    }

    private void Run(ParseResult parsed)
    {
        var graph = GraphFile.Open(parsed.GetRequiredValue(_graph));
        SettingsFile? settings = parsed.GetValue(_unit) is string path ? SettingsFile.ReadSound(path) : null;
        byte[]? root = parsed.GetValue(_ca) is string caPath ? ReadCertificate(caPath) : null;
        string folder = parsed.GetRequiredValue(_folder);
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException($"'{folder}' is not a folder.");
        }

        using FileStream? cardLock = CardLock.ForPreparing(folder);
        var terminal = new Terminal(parsed);
        var wording = CardWording.Of(terminal, folder, parsed.GetValue(_language), WordingOptions.SourceOf(parsed, _voice));
        Directory.CreateDirectory(folder);
        var card = new CardPreparation(folder);
        string owner = card.Settings.CallSign, callSign = settings?.Settings.CallSign ?? owner;
        if (parsed.GetValue(_discard))
        {
            card.DiscardRecords();
        }

        int unsent = card.UnsentRecords;
        if (unsent > 0 && !owner.Equals(callSign, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"The card holds {unsent:N0} unsent records of {owner}, which would pass for {callSign}'s. "
                + $"Let {owner} send them first, or give --discard-unsent.");
        }

        card.Write(graph, settings is null ? null : settings.WriteTo, root, wording.Words, wording.Voice);
        card.ReserveBlackBox();
        string rootPath = card.PathOf(CardFiles.RootCertificate);
        if (card.Settings.ServerUrl?.StartsWith("https:", StringComparison.Ordinal) == true && !File.Exists(rootPath))
        {
            terminal.Errors.WriteLine(
                "warning: the unit will not trust its https server until the card has a root certificate: give --ca.");
        }

        if (File.Exists(card.PathOf(CardFiles.Settings)) && card.Settings.Problem is string problem)
        {
            terminal.Errors.WriteLine($"warning: the unit will show \"{CardFiles.Settings} {problem}\".");
        }

        string version = GraphFile.VersionOf(new PageReader(graph).GraphId);
        string deployment = card.PathOf(CardPreparation.DeploymentFile);
        string kept = unsent > 0 ? $", keeping {unsent:N0} unsent records" : "";
        terminal.Write(
            new { Callsign = callSign, Version = version, UnsentRecords = unsent, Deployment = deployment },
            $"Prepared {folder} for {callSign} with graph {version}{kept}.\n"
            + $"To send the files over USB instead: nanoff --filedeployment \"{deployment}\" --serialport PORT");
    }
}
