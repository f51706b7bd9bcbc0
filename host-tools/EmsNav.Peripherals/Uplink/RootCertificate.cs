using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EmsNav.Files.Input;

namespace EmsNav.Peripherals.Uplink;

/// <summary>The one certificate that a unit's https server must lead to.</summary>
public static class RootCertificate
{
    /// <summary>The first certificate of a PEM file, without any private key.</summary>
    public static X509Certificate2 Read(string path)
    {
        try
        {
            return X509Certificate2.CreateFromPem(InputFile.ReadText(path));
        }
        catch (CryptographicException error)
        {
            throw new InputException($"{path} holds no PEM certificate.", error);
        }
    }

    /// <summary>The same, or null if there is no such file.</summary>
    public static X509Certificate2? Find(string path) => File.Exists(path) ? Read(path) : null;
}
