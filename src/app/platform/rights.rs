//! Who owns a new file, and who may read and write it.
//!
//! A replaced file keeps its mode, on Linux its ACL, and its owner and group where this user may set them. If the group
//! or the ACL cannot be kept, the file's group gains no rights by that. Other systems' ACLs are not copied.

#[cfg(unix)]
pub use unix::{copy_rights, give_to_owner_of_folder, let_everyone_read};
#[cfg(not(unix))]
pub use windows::{copy_rights, give_to_owner_of_folder, let_everyone_read};

/// A file gets its rights from its folder. `replacing` carries the read-only attribute over.
#[cfg(not(unix))]
mod windows {
    use std::fs::{File, Metadata};
    use std::path::Path;

    pub fn copy_rights(_file: &File, _model_path: &Path, _model: &Metadata) {}

    pub fn give_to_owner_of_folder(_file: &File, _path: &Path) {}

    pub fn let_everyone_read(_file: &File) {}
}

#[cfg(unix)]
mod unix {
    use std::fs::{File, Metadata, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    use std::path::Path;

    use crate::media::os::folder_of;

    /// Read, write and execute, as three bits.
    const ALL_RIGHTS: u32 = 0o7;
    const GROUP_SHIFT: u32 = 3;

    /// Gives `file` the owner, the mode and the ACL of the file at `model_path`, as far as this user may. Whatever of
    /// that fails, the file's group gains no right.
    pub fn copy_rights(file: &File, model_path: &Path, model: &Metadata) {
        set_owner(file, model);
        // To the model, the members of another group were merely "others".
        let has_same_group = file.metadata().is_ok_and(|own| own.gid() == model.gid());
        let group_limit = if has_same_group { ALL_RIGHTS } else { model.mode() & ALL_RIGHTS };
        let allowed = copy_acl(file, model_path, group_limit);
        let denied = (ALL_RIGHTS & !allowed) << GROUP_SHIFT;
        let _ = file.set_permissions(Permissions::from_mode(model.mode() & !denied));
    }

    /// What the administrator puts into a user's folder must stay that user's to read and to remove. `file` is at `path`.
    pub fn give_to_owner_of_folder(file: &File, path: &Path) {
        if let Ok(folder) = folder_of(path).metadata() {
            set_owner(file, &folder);
        }
    }

    /// Whatever the umask is.
    pub fn let_everyone_read(file: &File) {
        const EVERYONE_READS: u32 = 0o444;
        if let Ok(metadata) = file.metadata() {
            let _ = file.set_permissions(Permissions::from_mode(metadata.mode() | EVERYONE_READS));
        }
    }

    /// Only the administrator may give a file away, but anyone may choose among their own groups.
    fn set_owner(file: &File, model: &Metadata) {
        let _ = fchown(file, Some(model.uid()), Some(model.gid())).or_else(|_| fchown(file, None, Some(model.gid())));
    }

    /// Gives which of the mode's group bits may be copied. In a file with an ACL those bits are not the group's rights.
    /// They are the mask, which limits all named users and groups.
    #[cfg(target_os = "linux")]
    fn copy_acl(file: &File, model_path: &Path, group_limit: u32) -> u32 {
        use rustix::fs::{XattrFlags, fremovexattr, fsetxattr};

        // The file may have inherited an ACL from its folder, which the model need not have.
        let _ = fremovexattr(file, ACL_ATTRIBUTE);
        let mut acl = match read_acl(model_path) {
            Ok(acl) => acl,
            Err(rustix::io::Errno::NODATA | rustix::io::Errno::NOTSUP) => return group_limit,
            Err(_) => return 0,
        };
        // A version of four bytes, and then entries of a tag, the rights and an id.
        const OWNING_GROUP: u8 = 4;
        let entries = acl.get_mut(4..).unwrap_or_default().as_chunks_mut::<8>().0;
        let Some([_, _, rights, ..]) = entries.iter_mut().find(|entry| entry[0] == OWNING_GROUP) else { return 0 };
        *rights &= group_limit as u8;
        let group_rights = u32::from(*rights);
        if fsetxattr(file, ACL_ATTRIBUTE, &acl, XattrFlags::empty()).is_ok() { ALL_RIGHTS } else { group_rights }
    }

    #[cfg(target_os = "linux")]
    const ACL_ATTRIBUTE: &str = "system.posix_acl_access";

    #[cfg(target_os = "linux")]
    fn read_acl(path: &Path) -> rustix::io::Result<Vec<u8>> {
        const MAX_ATTRIBUTE_SIZE: usize = 64 << 10;
        // Most files have none, and this finds that out without a buffer.
        rustix::fs::getxattr(path, ACL_ATTRIBUTE, &mut [0u8; 0])?;
        let mut acl = vec![0; MAX_ATTRIBUTE_SIZE];
        let size = rustix::fs::getxattr(path, ACL_ATTRIBUTE, &mut acl[..])?;
        acl.truncate(size);
        Ok(acl)
    }

    /// lrx copies no ACL on other systems. On macOS one has no mask, so the mode's group bits are the group's own.
    #[cfg(not(target_os = "linux"))]
    fn copy_acl(_file: &File, _model_path: &Path, group_limit: u32) -> u32 {
        group_limit
    }
}
