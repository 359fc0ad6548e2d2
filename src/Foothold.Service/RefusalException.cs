using System.Net;

namespace Foothold.Service;

/// <summary>The request is well formed, but the service will not carry it out. The message is for the caller.</summary>
internal sealed class RefusalException(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status { get; } = status;

    public static RefusalException Missing(string kind, string name) =>
        new(HttpStatusCode.NotFound, $"There is no {kind} named '{name}'.");

    public static RefusalException Conflict(string message) => new(HttpStatusCode.Conflict, message);

    public static RefusalException TooLarge(string message) => new(HttpStatusCode.RequestEntityTooLarge, message);

    public static RefusalException Busy(string message) => new(HttpStatusCode.TooManyRequests, message);
}
