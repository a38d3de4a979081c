using Ccl.Files.Disk;
using Ccl.OpenCv.Demo.Cli;

namespace Ccl.OpenCv.Demo.Frames;

/// <summary>A camera, a video, a picture or the built-in scene.</summary>
internal interface IFrameSource : IDisposable
{
    SourceInfo Info { get; }

    /// <summary>The next 8-bit BGR frame, which the caller disposes, or null at the end.</summary>
    /// <exception cref="FileException">A file ended before it should have.</exception>
    /// <exception cref="CommandException">A camera failed.</exception>
    Mat? Read();
}
