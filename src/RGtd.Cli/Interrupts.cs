using System.Runtime.InteropServices;
using RGtd.Storage;

namespace RGtd.Cli;

/// <summary>
/// Removes unfinished files on a signal to stop, since the process may end before their writer notices.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private static readonly PosixSignal[] Signals =
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    private readonly PosixSignalRegistration[] _registrations =
        Array.ConvertAll(Signals, signal => PosixSignalRegistration.Create(signal, _ => Drafts.Abandon()));

    public void Dispose()
    {
        Drafts.Abandon();
        Array.ForEach(_registrations, registration => registration.Dispose());
    }
}
