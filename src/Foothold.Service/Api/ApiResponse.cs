using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Foothold.Service.Storage;

namespace Foothold.Service.Api;

/// <summary>An HTTP response, for a host to send as it is.</summary>
internal sealed partial class ApiResponse
{
    /// <summary>
    /// The page and the report are single files. They may run what is in them, and call this service alone.
    /// </summary>
    private const string PagePolicy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
        + "img-src data: blob:; font-src data:; "
        + "connect-src 'self' blob: data:; frame-src 'self' blob:; base-uri 'none'; "
        + "form-action 'none'; frame-ancestors 'self'";

    private const string TileServer = "https://tile.openstreetmap.org";

    private static readonly JsonSerializerOptions Compact = new(Documents.Json) { WriteIndented = false };

    public ApiResponse(HttpStatusCode status, string? contentType = null, byte[]? body = null)
    {
        Status = status;
        Body = body ?? [];
        var isPage = contentType?.StartsWith("text/html", StringComparison.Ordinal) ?? false;
        Headers["Content-Security-Policy"] = isPage ? PagePolicy : "default-src 'none'; frame-ancestors 'none'";
        if (contentType is not null)
        {
            Headers["Content-Type"] = contentType;
        }
    }

    public HttpStatusCode Status { get; }

    public byte[] Body { get; }

    public Dictionary<string, string> Headers { get; } =
        new()
        {
            ["Cache-Control"] = "no-store",
            ["X-Content-Type-Options"] = "nosniff",
            ["Referrer-Policy"] = "no-referrer",
        };

    public static ApiResponse Json<T>(T value, HttpStatusCode status = HttpStatusCode.OK) =>
        new(status, "application/json", Documents.Encode(value));

    /// <summary>Not indented, which would make a map several times larger.</summary>
    public static ApiResponse CompactJson<T>(T value) =>
        new(HttpStatusCode.OK, "application/json", JsonSerializer.SerializeToUtf8Bytes(value, Compact));

    public static ApiResponse File(string name, byte[] content) =>
        new(HttpStatusCode.OK, ContentTypes.Of(name), content);

    /// <summary>The page at /, which may also show tiles once the user turns its base map on.</summary>
    public static ApiResponse PageWithTiles(byte[] html) =>
        File("index.html", html)
            .With(
                "Content-Security-Policy",
                PagePolicy.Replace("img-src", $"img-src {TileServer}", StringComparison.Ordinal)
            );

    public static ApiResponse NoContent() => new(HttpStatusCode.NoContent);

    /// <summary>An RFC 9457 problem document.</summary>
    public static ApiResponse Problem(
        HttpStatusCode status,
        string detail,
        IReadOnlyList<InputProblem>? problems = null
    )
    {
        var title =
            status == HttpStatusCode.RequestEntityTooLarge
                ? "Content Too Large"
                : WordStart().Replace(status.ToString(), " ");
        var response = new ApiResponse(
            status,
            "application/problem+json",
            Documents.Encode(
                new
                {
                    type = "about:blank",
                    title,
                    status = (int)status,
                    detail,
                    problems,
                }
            )
        );
        return status is HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable
            ? response.With("Retry-After", "10")
            : response;
    }

    public ApiResponse With(string header, string value)
    {
        Headers[header] = value;
        return this;
    }

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordStart();
}
