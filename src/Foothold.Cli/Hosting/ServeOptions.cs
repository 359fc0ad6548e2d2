using System.Net;
using Foothold.Service;

namespace Foothold.Cli.Hosting;

/// <summary>How `foothold serve` or `foothold open` runs. Not a record, whose ToString would print the key.</summary>
internal sealed class ServeOptions
{
    public required Backend Backend { get; init; }

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes any free port.</summary>
    public int Port { get; init; }

    public string? Key { get; init; }

    public ServiceSettings Settings { get; init; } = new();

    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
