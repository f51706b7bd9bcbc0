using System.CommandLine;

namespace EmsNav.Cli.Fleet;

/// <summary>The options of a command that serves HTTP: where it listens, and with what certificate.</summary>
internal sealed class ListenOptions(int defaultPort)
{
    private const string PasswordVariable = "EMSNAV_CERTIFICATE_PASSWORD";

    public static string? CertificatePassword => Environment.GetEnvironmentVariable(PasswordVariable);

    public Option<string> Urls { get; } = new("--urls")
    {
        Description = $"Where to listen; separate several with ';'. Default: port {defaultPort}, for this machine only.",
        HelpName = "URL",
    };

    public Option<string> Certificate { get; } = new("--certificate")
    {
        Description = $"Serve HTTPS with this PEM or PKCS #12 file. Any password comes from {PasswordVariable}.",
        HelpName = "FILE",
    };

    public Option<string> CertificateKey { get; } = CommonOptions.File(
        "--certificate-key", "The PEM private key, if it is in a file of its own.");

    public Option[] All => [Urls, Certificate, CertificateKey];
}
