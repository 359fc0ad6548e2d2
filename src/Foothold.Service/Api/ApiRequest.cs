using System.Collections.Specialized;
using System.Web;
using Foothold.Service.Runs;

namespace Foothold.Service.Api;

/// <summary>An HTTP request whose key the host has checked.</summary>
/// <param name="Path">Still escaped, without the query.</param>
/// <param name="Length">What the caller says that the body holds, if it says.</param>
internal sealed record ApiRequest(
    string Method,
    string Path,
    string Query,
    Stream Body,
    long? Length,
    IOrchestrations Orchestrations
)
{
    public NameValueCollection Parameters => HttpUtility.ParseQueryString(Query);

    /// <exception cref="InputException">The query lacks it.</exception>
    public string Required(string parameter, string example) =>
        Parameters[parameter] is { Length: > 0 } value
            ? value
            : throw new InputException(
                parameter,
                null,
                "This is required.",
                $"Add ?{parameter}={example} to the address."
            );

    /// <summary>Whether the query says true.</summary>
    public bool Asks(string parameter) =>
        Parameters[parameter] switch
        {
            null or "false" => false,
            "true" => true,
            _ => throw new InputException(parameter, null, "This cannot be used.", "Give true or false."),
        };

    public async Task<byte[]> ReadBodyAsync(int most)
    {
        using var body = new MemoryStream();
        var buffer = new byte[1 << 16];
        try
        {
            while (!(Length > most) && body.Length <= most && await Body.ReadAsync(buffer) is var read and > 0)
            {
                body.Write(buffer, 0, read);
            }
        }
        catch (Exception cut) when (cut is IOException or OperationCanceledException)
        {
            throw new InputException("request", null, "The body did not arrive whole.", "Send it again.");
        }

        return Length > most || body.Length > most
            ? throw RefusalException.TooLarge(
                $"The body of this request may hold {(most >> 20 > 0 ? $"{most >> 20} MiB" : $"{most >> 10} KiB")}."
            )
            : body.ToArray();
    }
}
