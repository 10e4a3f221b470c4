//! Guards the service's state and mirrors each change to the state file, atomically.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

use crate::{StartError, seed, service::Service};

pub struct Store {
    service: Mutex<Service>,
    file: Option<PathBuf>,
}

impl Store {
    pub fn open(file: Option<PathBuf>, site: &str) -> Result<Self, StartError> {
        let service = match &file {
            Some(path) => {
                load(path, site).map_err(|source| StartError::StateFile { path: path.clone(), source })?
            }
            None => seed::service(site),
        };
        Ok(Self { service: Mutex::new(service), file })
    }

    pub fn read<T>(&self, look: impl FnOnce(&Service) -> T) -> T {
        look(&self.lock())
    }

    pub fn write<T>(&self, change: impl FnOnce(&mut Service) -> T) -> T {
        let mut service = self.lock();
        let outcome = change(&mut service);
        if let Some(path) = &self.file
            && let Err(error) = save(path, &service)
        {
            tracing::error!(%error, path = %path.display(), "the sandbox could not save its state");
        }
        outcome
    }

    fn lock(&self) -> MutexGuard<'_, Service> {
        let mut service = self.service.lock().unwrap_or_else(PoisonError::into_inner);
        service.finish_due_operations();
        service
    }
}

fn load(path: &Path, site: &str) -> io::Result<Service> {
    let mut service = match fs::read(path) {
        Ok(bytes) => serde_json::from_slice(&bytes)?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => seed::service(site),
        Err(error) => return Err(error),
    };
    // A delegation URL set through ARM is kept, unless the site itself has moved since.
    if service.site != site {
        service.site = site.to_owned();
        if !service.delegation.url.is_empty() {
            service.delegation.url = seed::delegation_url(site);
        }
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    save(path, &service)?;
    Ok(service)
}

fn save(path: &Path, service: &Service) -> io::Result<()> {
    let draft = path.with_added_extension("new");
    let mut options = fs::OpenOptions::new();
    options.write(true).create(true).truncate(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.open(&draft)?.write_all(&serde_json::to_vec(service)?)?;
    fs::rename(draft, path)
}
