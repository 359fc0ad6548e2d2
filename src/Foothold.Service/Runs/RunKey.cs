using System.Security.Cryptography;

namespace Foothold.Service.Runs;

/// <summary>Names one run for good. An id alone does not: it can be deleted and used again.</summary>
internal sealed record RunKey(string Id, string Token)
{
    public static string NewId(DateTimeOffset now) => $"{now:yyyyMMdd-HHmmss}-{NewToken()[..8]}";

    public static string NewToken() => RandomNumberGenerator.GetHexString(12, lowercase: true);

    public override string ToString() => $"{Id}~{Token}";
}

/// <summary>One orchestration that drives a run. There is a second only if the first fell silent.</summary>
/// <param name="Number">From 0. A run's deadline keeps it below 1,000.</param>
internal sealed record Launch(RunKey Run, int Number)
{
    /// <summary>At most 97 characters, of the 100 that Durable Functions allows.</summary>
    public string InstanceId => Number == 0 ? $"{Run}" : $"{Run}~{Number}";
}
