using System.Globalization;
using System.Security.Cryptography;

namespace Foothold.Service.Runs;

/// <summary>Names one run for good. An id alone does not: it can be deleted and used again.</summary>
internal sealed record RunKey(string Id, string Token)
{
    public static string NewId(DateTimeOffset now) => $"{now:yyyyMMdd-HHmmss}-{NewToken()[..8]}";

    public static string NewToken() => RandomNumberGenerator.GetHexString(12, lowercase: true);

    public override string ToString() => $"{Id}~{Token}";
}

/// <summary>One orchestration that drives a run. There is a second only if the first failed or fell silent.</summary>
/// <param name="Number">From 0.</param>
internal sealed record Launch(RunKey Run, int Number)
{
    /// <summary>The 100 characters that Durable Functions allows leave the number six digits.</summary>
    public string InstanceId => Number == 0 ? $"{Run}" : $"{Run}~{Number}";

    public static Launch Of(RunKey run, string instanceId)
    {
        var number = instanceId[$"{run}".Length..].TrimStart('~');
        return new Launch(run, number.Length == 0 ? 0 : int.Parse(number, CultureInfo.InvariantCulture));
    }
}
