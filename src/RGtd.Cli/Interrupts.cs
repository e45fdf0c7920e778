using System.Runtime.InteropServices;

namespace RGtd.Cli;

/// <summary>
/// Removes unfinished files on a signal to stop, since the process may end before their writer notices.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private static readonly PosixSignal[] Signals =
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    private readonly PosixSignalRegistration[] _registrations =
        Array.ConvertAll(Signals, signal => PosixSignalRegistration.Create(signal, _ => AtomicFile.Abandon()));

    /// <summary>Ends the process when a pipe from its parent closes, as that does if the parent is killed.</summary>
    public static void StopAtEndOf(Stream pipe)
    {
        void Watch()
        {
            pipe.CopyTo(Stream.Null);
            AtomicFile.Abandon();
            Environment.Exit(Tool.Interrupted);
        }

        new Thread(Watch) { IsBackground = true }.Start();
    }

    public void Dispose()
    {
        AtomicFile.Abandon();
        Array.ForEach(_registrations, registration => registration.Dispose());
    }
}
