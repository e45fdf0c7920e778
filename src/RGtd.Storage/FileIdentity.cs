using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RGtd.Storage;

/// <summary>
/// What is equal for all names of one file: its device and inode on Linux, and its volume and file id on Windows.
/// Elsewhere it is its length and times, which all its names share too, though a faithful copy may as well.
/// </summary>
internal readonly record struct FileIdentity(long Device, long Number, long Written = 0)
{
    /// <summary>The identity of an open file; null if it has none, as with a console.</summary>
    public static FileIdentity? Of(SafeFileHandle file)
    {
        FileIdentity? exact = null;
        if (OperatingSystem.IsLinux())
        {
            exact = Linux.Identify((int)file.DangerousGetHandle());
        }
        else if (OperatingSystem.IsWindows())
        {
            exact = Windows.Identify(file);
        }

        return exact ?? ByTimes(file);
    }

    /// <summary>The identity of the file that a path leads to; null if there is none.</summary>
    public static FileIdentity? Of(string path)
    {
        // An empty file has nothing to lose, and opening a named pipe, which has no length either, would wait for ever.
        if (Links.Follow(path) is not { Exists: true, Length: > 0 } file)
        {
            return null;
        }

        try
        {
            using SafeFileHandle handle = File.OpenHandle(file.FullName, share: FileShare.ReadWrite | FileShare.Delete);
            return Of(handle);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // What cannot be opened was not opened as an input either.
            return null;
        }
    }

    internal static FileIdentity? ByTimes(SafeFileHandle file)
    {
        try
        {
            long created = File.GetCreationTimeUtc(file).Ticks;
            return new(RandomAccess.GetLength(file), created, File.GetLastWriteTimeUtc(file).Ticks);
        }
        catch (Exception error) when (error is IOException or NotSupportedException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static class Linux
    {
        // Unlike struct stat, struct statx has one layout on every processor.
        private const int Size = 256;
        private const int InodeOffset = 32;
        private const int DeviceOffset = 136;
        private const int EmptyPath = 0x1000;
        private const uint Inode = 0x100;

        public static FileIdentity? Identify(int descriptor)
        {
            byte[] status = new byte[Size];
            try
            {
                bool failed = Statx(descriptor, [0], EmptyPath, Inode, status) != 0;
                if (failed || (BitConverter.ToUInt32(status) & Inode) == 0)
                {
                    return null;
                }
            }
            catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
            {
                return null;
            }

            return new(BitConverter.ToInt64(status, DeviceOffset), BitConverter.ToInt64(status, InodeOffset));
        }

        [DllImport("libc", EntryPoint = "statx")]
        private static extern int Statx(int descriptor, byte[] path, int flags, uint mask, [Out] byte[] status);
    }

    private static class Windows
    {
        // The layout of BY_HANDLE_FILE_INFORMATION.
        private const int Size = 52;
        private const int VolumeOffset = 28;
        private const int IndexOffset = 44;

        public static FileIdentity? Identify(SafeFileHandle file)
        {
            byte[] information = new byte[Size];
            if (GetFileInformationByHandle(file.DangerousGetHandle(), information) == 0)
            {
                return null;
            }

            // Some network drives give every file the id 0.
            long index = BitConverter.ToInt64(information, IndexOffset);
            return index == 0 ? null : new(BitConverter.ToUInt32(information, VolumeOffset), index);
        }

        [DllImport("kernel32.dll")]
        private static extern int GetFileInformationByHandle(nint file, [Out] byte[] information);
    }
}
