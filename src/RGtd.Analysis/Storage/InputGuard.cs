using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RGtd.Storage;

/// <summary>
/// Keeps one piece of work from overwriting a file that it reads. Whichever of the two is named second is refused.
/// Outside <see cref="Begin"/>, nothing is recorded or refused.
/// </summary>
internal sealed class InputGuard : IDisposable
{
    private static readonly AsyncLocal<InputGuard?> Current = new();

    private readonly InputGuard? _outer = Current.Value;
    private readonly ConcurrentQueue<(Use Use, Stamp Stamp)> _inputs = [];
    private readonly ConcurrentQueue<Use> _outputs = [];

    /// <summary>Guards the calling flow, with the tasks and threads that it starts, until it is disposed.</summary>
    public static InputGuard Begin() => Current.Value = new();

    /// <summary>Records an open input, by the user's name for it. Only saved state may be replaced.</summary>
    /// <exception cref="IOException">The file is also an output.</exception>
    public static void Reads(SafeFileHandle file, string name, bool isState = false)
    {
        if (Current.Value is { } guard && Stamp.Of(file) is { } stamp)
        {
            var input = new Use(name, isState);
            guard._inputs.Enqueue((input, stamp));

            // The outputs are looked at again, since a log may have grown meanwhile.
            foreach (Use output in guard._outputs.Where(output => Stamp.Of(output.Name) == stamp))
            {
                Refuse(input, output);
            }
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

    /// <summary>Records an output. If that is done early, an input is refused as soon as it is opened.</summary>
    /// <exception cref="IOException">The file is also an input.</exception>
    public static void Writes(string path, bool isState = false)
    {
        if (Current.Value is { } guard && Stamp.Of(path) is { } stamp)
        {
            var output = new Use(path, isState);
            guard._outputs.Enqueue(output);
            foreach ((Use input, _) in guard._inputs.Where(input => input.Stamp == stamp))
            {
                Refuse(input, output);
            }
        }
    }

    public void Dispose() => Current.Value = _outer;

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int which);

    private static void Refuse(Use input, Use output)
    {
        if (!(input.IsState && output.IsState))
        {
            string alias = input.Name == output.Name ? "" : $" ({input.Name})";
            throw new IOException(
                $"{output.Name} is also an input{alias}, and would be overwritten. Write to another place.");
        }
    }

    private sealed record Use(string Name, bool IsState);

    /// <summary>What all names of one file share, on every system. So does a copy that has kept the times.</summary>
    private sealed record Stamp(long Length, DateTime Created, DateTime Written)
    {
        /// <summary>Null for a pipe or a console.</summary>
        public static Stamp? Of(SafeFileHandle file)
        {
            try
            {
                return new(RandomAccess.GetLength(file), File.GetCreationTimeUtc(file), File.GetLastWriteTimeUtc(file));
            }
            catch (Exception error) when (error is IOException or NotSupportedException or UnauthorizedAccessException)
            {
                return null;
            }
        }

        /// <summary>Null if there is nothing to lose.</summary>
        public static Stamp? Of(string path) => AtomicFile.Follow(path) is { Exists: true, Length: > 0 } file
            ? new(file.Length, file.CreationTimeUtc, file.LastWriteTimeUtc)
            : null;
    }
}
