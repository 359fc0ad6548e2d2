using System.Net;
using System.Security.Cryptography;
using System.Text;
using Foothold.Service.Api;

namespace Foothold.Cli.Hosting;

/// <summary>Decides who may call the API. On Azure the Functions host does this.</summary>
internal sealed class Gate
{
    public const string Header = "x-functions-key";

    private readonly byte[]? keyHash;

    public Gate(IPAddress listening, string? key)
    {
        keyHash = string.IsNullOrWhiteSpace(key) ? null : Hash(key.Trim());
        if (keyHash is null && !IPAddress.IsLoopback(listening))
        {
            throw new InputException(
                "--host",
                null,
                $"Other machines could reach {listening}, and there is no key.",
                "Set FOOTHOLD_KEY to a long random text, or leave --host out."
            );
        }
    }

    /// <summary>Null if the request may pass.</summary>
    /// <param name="host">The Host header, with its port.</param>
    public ApiResponse? Refuse(string? key, string host, string? origin)
    {
        if (keyHash is not null)
        {
            return CryptographicOperations.FixedTimeEquals(keyHash, Hash(key ?? ""))
                ? null
                : ApiResponse.Problem(
                    HttpStatusCode.Unauthorized,
                    $"The key is missing or wrong. Send it in the {Header} header."
                );
        }

        // Any web page that the user opens can aim the browser at loopback, directly or through a name of its own.
        var own = $"http://{host}";
        return
            Uri.TryCreate(own, UriKind.Absolute, out var address)
            && address.IsLoopback
            && (origin is null || origin == own)
            ? null
            : ApiResponse.Problem(
                HttpStatusCode.Forbidden,
                "Without a key the service answers only its own page and programs on this machine. Set FOOTHOLD_KEY."
            );
    }

    /// <summary>Hashes are compared, so that the time taken says nothing of the key's length.</summary>
    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
