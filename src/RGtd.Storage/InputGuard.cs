using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RGtd.Storage;

/// <summary>
/// Keeps one piece of work from overwriting a file that it reads. Inputs and outputs are compared by identity, and
/// whichever of the two is named second is refused. Outside <see cref="Begin"/>, nothing is recorded or refused.
/// </summary>
internal sealed class InputGuard : IDisposable
{
    private static readonly AsyncLocal<InputGuard?> Current = new();

    private readonly InputGuard? _outer = Current.Value;
    private readonly Lock _lock = new();
    private readonly Dictionary<FileIdentity, Use> _inputs = [];
    private readonly Dictionary<FileIdentity, Use> _outputs = [];

    private InputGuard()
    {
    }

    /// <summary>Guards the calling flow, with the tasks and threads that it starts, until it is disposed.</summary>
    public static InputGuard Begin() => Current.Value = new();

    /// <summary>Records an input.</summary>
    /// <param name="file">The open file.</param>
    /// <param name="name">What the user calls it.</param>
    /// <param name="isState">Whether it is saved state, which newer state may replace.</param>
    /// <exception cref="IOException">The file is also an output.</exception>
    public static void Reads(SafeFileHandle file, string name, bool isState = false)
    {
        if (Current.Value is { } guard && FileIdentity.Of(file) is { } identity)
        {
            guard.Record(guard._inputs, identity, new(name, isState));
        }
    }

    /// <summary>Records the file, if any, from which the process's standard input is redirected.</summary>
    public static void ReadsStandardInput()
    {
        const int WindowsStandardInput = -10;
        nint handle = OperatingSystem.IsWindows() ? GetStdHandle(WindowsStandardInput) : 0;
        using var input = new SafeFileHandle(handle, ownsHandle: false);
        Reads(input, "standard input");
    }

    /// <summary>
    /// Records an output. Called ahead of the work, it has an input refused as soon as that is opened.
    /// </summary>
    /// <param name="path">Where it will be written.</param>
    /// <param name="isState">Whether it is saved state, which may replace the state that it goes on from.</param>
    /// <exception cref="IOException">The file is also an input.</exception>
    public static void Writes(string path, bool isState = false)
    {
        if (Current.Value is { } guard && FileIdentity.Of(path) is { } identity)
        {
            guard.Record(guard._outputs, identity, new(path, isState));
        }
    }

    public void Dispose() => Current.Value = _outer;

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int which);

    private void Record(Dictionary<FileIdentity, Use> uses, FileIdentity identity, Use use)
    {
        lock (_lock)
        {
            if (!uses.TryGetValue(identity, out Use? earlier) || earlier.IsState)
            {
                uses[identity] = use;
            }

            if (_inputs.TryGetValue(identity, out Use? input)
                && _outputs.TryGetValue(identity, out Use? output)
                && !(input.IsState && output.IsState))
            {
                string alias = input.Name == output.Name ? "" : $" ({input.Name})";
                throw new IOException(
                    $"{output.Name} is also an input{alias}, and would be overwritten. Write to another place.");
            }
        }
    }

    private sealed record Use(string Name, bool IsState);
}
