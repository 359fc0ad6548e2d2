using System.Net.Sockets;
using Azure;
using Azure.Identity;

namespace Foothold.Service.Diagnostics;

/// <summary>Sorts errors into those worth another try and the rest, and words them for callers.</summary>
internal static class Failure
{
    /// <summary>A refusal by storage counts too: a new role assignment takes minutes to arrive.</summary>
    public static bool IsPassing(Exception error) =>
        error switch
        {
            AggregateException several => several.InnerExceptions.All(IsPassing),
            RequestFailedException
            or HttpRequestException
            or SocketException
            or IOException
            or TimeoutException
            or OperationCanceledException => true,
            AuthenticationFailedException => true,
            _ => false,
        };

    /// <summary>Only our own messages are passed on: other libraries' may name addresses, headers or paths.</summary>
    public static string Describe(Exception error) =>
        error switch
        {
            InputException or RefusalException or NoAnswerException => error.Message,
            InvalidDataException => $"Stored data is corrupt. {error.Message}",
            RequestFailedException { Status: > 0 } refused => $"Storage answered {refused.Status} {refused.ErrorCode}.",
            OutOfMemoryException =>
                "A worker ran out of memory. Give fewer samples, species, dates or patches, or use larger instances.",
            AggregateException { InnerException: { } first } => Describe(first),
            _ when IsPassing(error) => "Storage could not be reached.",
            _ => $"An unexpected error occurred ({error.GetType().Name}). The service's log has the details.",
        };
}
