using System.Net;
using Foothold.Service;
using Foothold.Service.Storage;

namespace Foothold.Cli.Hosting;

/// <summary>How `foothold serve` runs. Not a record, whose ToString would print the key.</summary>
internal sealed class ServeOptions
{
    public required StorageAccount Storage { get; init; }

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes any free port.</summary>
    public int Port { get; init; }

    public string? Key { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How long the work of a dead process waits before another takes it.</summary>
    public TimeSpan Recovery { get; init; } = TimeSpan.FromSeconds(30);

    public ServiceSettings Settings { get; init; } = new();

    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
