using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Dapper;
using EmsNav.Files.Input;
using Microsoft.AspNetCore.Identity;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Options;

namespace EmsNav.Fleet.Security;

/// <summary>Dispatchers, their sessions and API tokens. A running server honours a change at its next request.</summary>
public static partial class Accounts
{
    internal const int MinPasswordLength = 12;

    private const long MaxSessionMs = 30L * 24 * 3600 * 1000;

    /// <summary>Letters and digits that are not mistaken for each other.</summary>
    private const string PlainCharacters = "abcdefghjkmnpqrstuvwxyz23456789";

    /// <summary>PBKDF2 with HMAC-SHA512, at twice the framework's usual work.</summary>
    private static readonly PasswordHasher<string> Hasher =
        new(Options.Create(new PasswordHasherOptions { IterationCount = 220_000 }));

    /// <summary>79 random bits that can be read out.</summary>
    public static string NewPassword() =>
        string.Join('-', Enumerable.Range(0, 4).Select(_ => RandomNumberGenerator.GetString(PlainCharacters, 4)));

    /// <summary>Slow by design, so it is called before a write and never in one.</summary>
    public static string HashPassword(string password) => password.Length >= MinPasswordLength
        ? Hasher.HashPassword("", password)
        : throw new InputException($"A password needs at least {MinPasswordLength} characters.");

    /// <summary>
    /// Adds a dispatcher, or changes the password and ends every session. The role stays unless one is given. Returns whether the
    /// name is new.
    /// </summary>
    public static bool SetDispatcher(this SqliteConnection db, string name, string passwordHash, bool? isReadOnly = null)
    {
        isReadOnly ??= db.IsReadOnlyDispatcher(name);
        bool isNew = !db.RemoveDispatcher(CheckName(name));
        db.Execute("INSERT INTO dispatchers VALUES (@name, @passwordHash, @isReadOnly)", new { name, passwordHash, isReadOnly });
        return isNew;
    }

    public static bool RemoveDispatcher(this SqliteConnection db, string name) =>
        db.Execute("DELETE FROM dispatchers WHERE name = @name", new { name }) > 0;

    public static bool IsReadOnlyDispatcher(this SqliteConnection db, string name) =>
        db.ExecuteScalar<bool>("SELECT count(*) FROM dispatchers WHERE name = @name AND is_read_only", new { name });

    public static string[] Dispatchers(this SqliteConnection db) =>
        [.. db.Query<string>("SELECT name FROM dispatchers ORDER BY name")];

    /// <summary>The dispatcher whose password this is, or null. An unknown name takes as long as a wrong password.</summary>
    internal static (string Name, string PasswordHash)? CheckPassword(this SqliteConnection db, string name, string password)
    {
        (string Name, string? Hash) known = db.QuerySingleOrDefault<(string, string?)>(
            "SELECT name, password_hash FROM dispatchers WHERE name = @name", new { name });
        if (known.Hash is null)
        {
            Hasher.HashPassword("", password);
            return null;
        }

        return Hasher.VerifyHashedPassword("", known.Hash, password) == PasswordVerificationResult.Failed
            ? null
            : (known.Name, known.Hash);
    }

    /// <summary>Returns the session's id, or null if the password that was checked has been changed meanwhile.</summary>
    internal static string? StartSession(this SqliteConnection db, string name, string passwordHash, long nowMs)
    {
        db.Execute("DELETE FROM sessions WHERE started_ms <= @nowMs - @MaxSessionMs", new { nowMs, MaxSessionMs });
        return db.ExecuteScalar<string?>(
            """
            INSERT INTO sessions SELECT @id, name, @nowMs FROM dispatchers
            WHERE name = @name AND password_hash = @passwordHash RETURNING id
            """,
            new { id = RandomNumberGenerator.GetHexString(32), name, passwordHash, nowMs });
    }

    internal static bool HasSession(this SqliteConnection db, string? id, long nowMs) => db.ExecuteScalar<bool>(
        "SELECT count(*) FROM sessions WHERE id = @id AND started_ms > @nowMs - @MaxSessionMs", new { id, nowMs, MaxSessionMs });

    internal static int EndSession(this SqliteConnection db, string? id) =>
        db.Execute("DELETE FROM sessions WHERE id = @id", new { id });

    /// <summary>Returns a new token, which ends any that the name had. It cannot be shown again.</summary>
    public static string IssueToken(this SqliteConnection db, string name, bool isReadOnly, long nowMs)
    {
        string token = "emsnav_" + RandomNumberGenerator.GetHexString(64, lowercase: true);
        db.Execute(
            "INSERT OR REPLACE INTO tokens VALUES (@name, @hash, @isReadOnly, @nowMs)",
            new { name = CheckName(name), hash = HashToken(token), isReadOnly, nowMs });
        return token;
    }

    public static bool RevokeToken(this SqliteConnection db, string name) =>
        db.Execute("DELETE FROM tokens WHERE name = @name", new { name }) > 0;

    public static ApiToken[] Tokens(this SqliteConnection db) =>
        [.. db.Query<ApiToken>("SELECT name, is_read_only, issued_ms FROM tokens ORDER BY name")];

    internal static ApiToken? FindToken(this SqliteConnection db, string token) => db.QuerySingleOrDefault<ApiToken>(
        "SELECT name, is_read_only, issued_ms FROM tokens WHERE hash = @hash", new { hash = HashToken(token) });

    private static byte[] HashToken(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static string CheckName(string name) => NamePattern().IsMatch(name)
        ? name
        : throw new InputException(
            $"'{Excerpt.Of(name)}' cannot be a name. Use up to 64 letters, digits, - _ . or @ from ASCII.");

    [GeneratedRegex(@"\A[A-Za-z0-9._@-]{1,64}\z")]
    private static partial Regex NamePattern();
}

/// <summary>What is known of a token, which is not the token.</summary>
public sealed class ApiToken
{
    public string Name { get; init; } = "";
    public bool IsReadOnly { get; init; }
    public long IssuedMs { get; init; }
}
